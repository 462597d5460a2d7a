import { once } from "node:events"
import fs from "node:fs"
import http from "node:http"
import https from "node:https"
import { json } from "node:stream/consumers"
import { Client, ok, type Json } from "../../demo/http/client"
import type { SimulatorAccount } from "../../demo/store/medusa"
import { startSimulator, type Simulator, type SimulatorOptions } from "../../src/simulator"

export type SimulatorSetup = Pick<
  SimulatorOptions,
  "behaviour" | "shippingFile" | "fulltax" | "cloverTls"
>

/** A simulator with the demo's rules, and its control port. */
export class TestSimulator implements SimulatorAccount {
  url!: string
  controlUrl!: string
  storeNumber!: string
  pemFile!: string
  caFile!: string
  clover!: SimulatorAccount["clover"]
  /** For any other call to the control port. */
  control!: Client
  private running?: Simulator
  private options!: SimulatorOptions
  private initialBehaviour!: object

  async start(
    dir: string,
    { behaviour, shippingFile, fulltax, cloverTls }: SimulatorSetup,
  ): Promise<void> {
    this.options = {
      dir,
      port: 0,
      controlPort: 0,
      cloverPort: 0,
      cloverTls,
      shippingFile,
      fulltax,
      behaviour: { duplicateLockoutMinutes: 0, ...behaviour },
    }
    await this.resume()
    this.initialBehaviour = await ok(this.control.get("/behaviour"))
  }

  get isRunning(): boolean {
    return this.running !== undefined
  }

  /** Closes both ports, as in an outage. */
  async stop(): Promise<void> {
    await this.running?.close()
    this.running = undefined
  }

  /** Comes back on the same ports, with its orders. */
  async resume(): Promise<void> {
    if (this.running) return
    this.running = await startSimulator(this.options)
    const { url, controlUrl, storeNumber, pemFile, caFile, clover } = this.running
    Object.assign(this, { url, controlUrl, storeNumber, pemFile, caFile, clover })
    this.options.cloverPort = Number(new URL(clover.url).port)
    this.control = new Client(controlUrl)
    this.options.port = Number(new URL(url).port)
    this.options.controlPort = Number(new URL(controlUrl).port)
  }

  /** A token for a card, as Clover's hosted fields would get it. */
  async token(card: object = {}): Promise<string> {
    const { url, publicToken } = this.clover
    const body = JSON.stringify({
      card: {
        number: "4111111111111111",
        exp_month: "03",
        exp_year: "2099",
        cvv: "123",
        address_zip: "78701",
        ...card,
      },
    })
    const headers = { apikey: publicToken, "content-type": "application/json" }
    const ca = fs.readFileSync(this.caFile)
    const request = (url.startsWith("https") ? https : http).request(`${url}/v1/tokens`, {
      method: "POST",
      headers,
      ca,
      agent: false,
    })
    const [response] = await once(request.end(body), "response")
    const { id, error } = (await json(response)) as Json
    if (!id) throw new Error(`No token: ${error?.message}`)
    return id
  }

  async transactions(): Promise<Json[]> {
    return (await ok(this.control.get("/transactions"))).transactions
  }

  async orders(oid?: string): Promise<Json[]> {
    const search = oid === undefined ? "" : `?${new URLSearchParams({ oid })}`
    return (await ok(this.control.get(`/orders${search}`))).orders
  }

  async requests(): Promise<Json[]> {
    return (await ok(this.control.get("/requests"))).requests
  }

  /** Spoils the next request of this order type. */
  fault(kind: string, ordertype?: string, extra?: object): Promise<Json> {
    return ok(this.control.post("/faults", { kind, ordertype, ...extra }))
  }

  settle(): Promise<Json> {
    return ok(this.control.post("/settle"))
  }

  /** Lets stalled requests go on. */
  release(): Promise<Json> {
    return ok(this.control.post("/release"))
  }

  behave(behaviour: SimulatorSetup["behaviour"]): Promise<Json> {
    return ok(this.control.post("/behaviour", behaviour))
  }

  /** Clears faults and changes of behaviour. The orders stay, as they do in the store. */
  async reset(): Promise<void> {
    await this.resume()
    await ok(this.control.delete("/faults"))
    await this.release()
    await this.behave(this.initialBehaviour)
  }
}
