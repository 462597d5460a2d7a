import path from "node:path"
import { publishableKey } from "../../demo/database/prepare"
import type { Json } from "../../demo/http/client"
import { StoreApi, type CartOptions } from "../../demo/http/store-api"
import { startTask, type Task } from "../../demo/system/task"
import { CartCopies } from "../../integration-tests/support/cart-copies"
import { ADMIN, TestDatabase } from "../../integration-tests/support/database"
import { useMedusaProviders } from "./medusa-providers"

/** The seeded store without the plugin. */
export class PlainStore extends StoreApi {
  private readonly database = new TestDatabase()
  private readonly carts = new CartCopies({
    sql: (text, params) => this.database.sql(text, params),
    cart: (id) => this.cart(id),
    now: () => new Date(),
  })
  private server?: Task<string>

  async open(): Promise<void> {
    await this.database.create()
    this.server = startTask<string>("../../bench/plain-store/serve", {
      env: { DATABASE_URL: this.database.url },
      logFile: path.join(process.env.TEST_FOLDER!, "plain-store.log"),
    })
    await this.connect({
      url: await this.server.result,
      publishableKey: await publishableKey(this.database.url),
      admin: ADMIN,
    })
    await useMedusaProviders(this, this.database)
  }

  override newCart(options: CartOptions = {}): Promise<Json> {
    return this.carts.obtain(options, () => super.newCart(options))
  }

  async close(): Promise<void> {
    await this.server?.stop("SIGKILL")
    await this.database.drop()
  }
}
