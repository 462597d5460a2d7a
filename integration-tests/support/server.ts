import fs from "node:fs"
import { publishableKey } from "../../demo/database/prepare"
import { startMedusa, type Medusa, type MedusaOptions } from "../../demo/store/medusa"
import { StoreApi } from "../../demo/http/store-api"
import type { Env } from "../../demo/system/task"
import { ADMIN } from "./database"

export interface ServerChanges {
  /** Plugin options that replace the store's own. An undefined value removes one. */
  options?: object
  env?: Env
}

/** One Medusa process, with the clients that talk to it. */
export class TestServer extends StoreApi {
  publishableKey!: string
  protected changedOptions?: object
  private medusa?: Medusa
  private base!: MedusaOptions

  /** @param replies Collects the text of every reply. */
  constructor(readonly replies: string[] = []) {
    super()
  }

  async start(base: MedusaOptions, changes?: ServerChanges): Promise<void> {
    this.base = base
    this.publishableKey = await publishableKey(base.databaseUrl)
    await this.restart(changes)
  }

  get running(): boolean {
    return this.medusa !== undefined
  }

  /** Everything that the process has printed, across restarts. */
  log(): string {
    return fs.readFileSync(this.base.logFile, "utf8")
  }

  /** Ends the process with SIGKILL. */
  async kill(): Promise<void> {
    await this.medusa?.stop("SIGKILL")
    this.medusa = undefined
  }

  /** Starts the process anew, on the same port. The changes last until the next restart. */
  async restart({ options, env }: ServerChanges = {}): Promise<void> {
    await this.kill()
    this.changedOptions = options
    this.medusa = await startMedusa({
      ...this.base,
      port: this.url ? Number(new URL(this.url).port) : undefined,
      pluginOptions: { ...this.base.pluginOptions, ...options },
      env: { ...this.base.env, ...env },
    })
    await this.connect(
      { url: this.medusa.url, publishableKey: this.publishableKey, admin: ADMIN },
      ({ text }) => this.replies.push(text),
    )
  }
}
