import { randomUUID } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import type tls from "node:tls"
import { Client } from "undici"
import { GatewayClient, readCredentials, type CardPayment } from "../../src/gateway"
import { orderXml } from "../../src/gateway/client"
import { cardOrder } from "../../src/gateway/orders"
import { secureContext } from "../../src/gateway/tls"
import { startSimulator, type Simulator } from "../../src/simulator"
import { medians } from "../measure"
import type { Result } from "../result"

const payment = (): CardPayment => ({
  orderId: randomUUID(),
  amount: "12.99",
  card: { number: "4111111111111111", expMonth: 3, expYear: new Date().getFullYear() + 4 },
  billing: { name: "Jane Doe", address1: "123 Main St", state: "TX", zip: "78701" },
})

export async function preauth(): Promise<Result[]> {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-bench-"))
  const behaviour = { duplicateLockoutMinutes: 0 }
  const simulator = await startSimulator({ dir, port: 0, controlPort: 0, behaviour })
  try {
    return [await compare(simulator)]
  } finally {
    await simulator.close()
    fs.rmSync(dir, { recursive: true })
  }
}

async function compare({ url, storeNumber, pemFile, caFile }: Simulator): Promise<Result> {
  const [pem, ca] = [fs.readFileSync(pemFile), fs.readFileSync(caFile)]
  const client = new GatewayClient({ url, storeNumber, pem, ca })
  // The floor loads its key and writes its XML before the clock starts.
  const context = secureContext(readCredentials(pem), ca)
  const { value, floor } = await medians(
    { warmUp: 200, rounds: 501 },
    {
      value: () => async () => {
        const result = await client.preauth(payment())
        if (result.outcome !== "approved") throw new Error(result.merchantMessage)
      },
      floor: () => {
        const xml = orderXml(cardOrder("PREAUTH", payment()), storeNumber, "live")
        return () => barePost(new URL(url), context, xml)
      },
    },
  )
  return { what: "A Preauth through the client", unit: "ms", value, floor, target: { times: 1.25 } }
}

async function barePost(url: URL, secureContext: tls.SecureContext, body: string): Promise<void> {
  const connection = new Client(url.origin, { connect: { secureContext } })
  const reply = await connection.request({ method: "POST", path: url.pathname, body })
  const text = await reply.body.text()
  void connection.destroy()
  if (!text.includes("APPROVED")) throw new Error(`The bare POST was not approved: ${text}`)
}
