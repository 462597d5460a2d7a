import path from "node:path"
import { ok } from "../../demo/http/client"
import { publishableKey } from "../../demo/database/prepare"
import { StoreApi } from "../../demo/http/store-api"
import { startTask, type Task } from "../../demo/system/task"
import { ADMIN, TestDatabase } from "../../integration-tests/support/database"

/** The seeded store without the plugin: Medusa's system tax, and flat shipping rates. */
export class PlainStore extends StoreApi {
  private readonly database = new TestDatabase()
  private server?: Task<string>

  async open(): Promise<void> {
    await this.database.create()
    await this.database.sql(`
      update tax_region set provider_id = 'tp_system';
      update tax_rate set rate = 8.25;
      update shipping_option set provider_id = 'manual_manual', price_type = 'flat'`)
    this.server = startTask<string>("../../bench/plain-store/serve", {
      env: { DATABASE_URL: this.database.url },
      logFile: path.join(process.env.TEST_FOLDER!, "plain-store.log"),
    })
    await this.connect({
      url: await this.server.result,
      publishableKey: await publishableKey(this.database.url),
      admin: ADMIN,
    })
    const prices = [{ currency_code: "usd", amount: 6.5 }]
    for (const { id } of await this.database.sql("select id from shipping_option")) {
      await ok(this.admin.post(`/admin/shipping-options/${id}`, { price_type: "flat", prices }))
    }
  }

  async close(): Promise<void> {
    await this.server?.stop("SIGKILL")
    await this.database.drop()
  }
}
