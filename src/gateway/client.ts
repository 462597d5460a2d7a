import { z } from "zod"
import type { Endpoint } from "./connection"
import { readCredentials } from "./credentials"
import {
  field,
  GatewayInputError,
  numeric,
  oneOf,
  optional,
  parseInput,
  wholeNumber,
} from "./input"
import * as orders from "./orders"
import { findPemBlocks } from "./pem"
import type * as Requests from "./requests"
import {
  interpret,
  type ReadReply,
  type GatewayResult,
  type ShippingResult,
  type TaxResult,
} from "./result"
import { SpareConnections } from "./spare-connections"
import { secureContext } from "./tls"
import { post } from "./transport"
import { toXml } from "./xml"

export const ENDPOINTS = Object.freeze({
  production: "https://secure.linkpt.net:1129/LSGSXML",
  staging: "https://staging.linkpt.net:1129/LSGSXML",
})

/** In every mode but "live" the gateway gives the answer named, and no money moves. */
export type Mode = "live" | "good" | "decline" | "duplicate"

export interface CallOptions {
  /** One deadline for the whole call, from connecting to the reply's last byte. */
  timeoutMs?: number
}

export interface GatewayClientOptions extends CallOptions {
  storeNumber: string
  /** The store's key and certificate, in any form that `readCredentials` takes. */
  pem: string | Uint8Array
  passphrase?: string | null
  /** One of `ENDPOINTS`, or a simulator's address. */
  url: string
  /** Certificates to trust in place of Node's own, as PEM. */
  ca?: string | Uint8Array | null
  mode?: Mode
}

/** The gateway waits 60 s for its processor. Outlasting that turns a doubt into an answer. */
const DEFAULT_TIMEOUT_MS = 70_000

const callOptions = z.object({ timeoutMs: optional(wholeNumber(1, 2 ** 31 - 1)) })

const clientOptions = callOptions.extend({
  storeNumber: numeric(
    "must be 1 to 20 digits, or the name of a test store",
    (text) => /^[\w-]{1,20}$/.exec(text)?.[0],
  ),
  url: field("must be an https address without a user name", (text) => {
    const url = URL.parse(text)
    return url?.protocol === "https:" && !url.username && !url.password ? url : null
  }),
  mode: optional(oneOf(["live", "good", "decline", "duplicate"])),
})

/**
 * Talks to the First Data Global Gateway for one store. Bad input rejects with a
 * `GatewayInputError` before anything is sent; all else is a result. Nothing is ever retried.
 */
export class GatewayClient {
  readonly storeNumber: string
  readonly url: string
  readonly mode: Mode
  readonly timeoutMs: number
  readonly #endpoint: Endpoint
  readonly #spares: SpareConnections

  /** Throws a `GatewayInputError` for a bad option and a `CredentialsError` for a bad `pem`. */
  constructor(options: GatewayClientOptions) {
    const { storeNumber, url, mode, timeoutMs } = parseInput(clientOptions, options)
    this.storeNumber = storeNumber
    this.url = url.href
    this.mode = mode ?? "live"
    this.timeoutMs = timeoutMs ?? DEFAULT_TIMEOUT_MS
    this.#endpoint = endpointOf(url, options)
    this.#spares = new SpareConnections(this.#endpoint)
  }

  /**
   * Opens the connection for a call that is about to be made, which then waits for one round trip
   * and not four. If it is still unused when `until` aborts, or after 5 s, it is closed.
   */
  connectAhead(until: AbortSignal): void {
    this.#spares.open(until)
  }

  /** Charges a card. */
  async sale(payment: Requests.CardPayment, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.cardOrder("SALE", payment), options)
  }

  /** Authorizes an amount on a card, for `postauth` to capture. */
  async preauth(payment: Requests.CardPayment, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.cardOrder("PREAUTH", payment), options)
  }

  /** Asks the bank about a card and its address, with a Sale of $0.00. */
  async validateCard(card: Requests.CardValidation, options?: CallOptions): Promise<GatewayResult> {
    return this.sale({ ...card, amount: "0.00" }, options)
  }

  /** Captures an authorized amount, once. A smaller amount releases the rest. */
  async postauth(capture: Requests.Postauth, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.postauthOrder(capture), options)
  }

  /** Takes an amount that the voice center authorized by phone. */
  async forcedTicket(ticket: Requests.ForcedTicket, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.forcedTicketOrder(ticket), options)
  }

  /** Cancels a card transaction that has not been settled. */
  async void(transaction: Requests.Void, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.voidOrder(transaction), options)
  }

  /** Returns money, against an order or straight to a card. */
  async credit(credit: Requests.Credit, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.creditOrder(credit), options)
  }

  /** Debits a bank account through TeleCheck. */
  async checkSale(payment: Requests.CheckPayment, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.checkSaleOrder(payment), options)
  }

  /** Cancels a check that has not been sent for processing. */
  async checkVoid(check: Requests.CheckVoid, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.checkVoidOrder(check), options)
  }

  /** Has the gateway charge a card on a schedule. */
  async periodicSubmit(bill: Requests.PeriodicBill, options?: CallOptions): Promise<GatewayResult> {
    return this.#transact(orders.periodicOrder("SUBMIT", bill), options)
  }

  async periodicModify(
    bill: Requests.PeriodicChange,
    options?: CallOptions,
  ): Promise<GatewayResult> {
    return this.#transact(orders.periodicOrder("MODIFY", bill), options)
  }

  async periodicCancel(
    bill: Requests.PeriodicChange,
    options?: CallOptions,
  ): Promise<GatewayResult> {
    return this.#transact(orders.periodicOrder("CANCEL", bill), options)
  }

  /** Prices a parcel by the shipping file that the gateway keeps for the store. */
  async calcShipping(
    query: Requests.ShippingQuery,
    options?: CallOptions,
  ): Promise<ShippingResult> {
    const { result, quote } = await this.#send(orders.shippingOrder(query), options)
    return { ...result, shipping: quote } as ShippingResult
  }

  /** Works out sales tax by the fulltax line that the gateway keeps for the store. */
  async calcTax(query: Requests.TaxQuery, options?: CallOptions): Promise<TaxResult> {
    const { result, quote } = await this.#send(orders.taxOrder(query), options)
    return { ...result, tax: quote } as TaxResult
  }

  /** Only transactions carry the mode: a calculation moves no money, and needs its real answer. */
  async #transact(order: orders.XmlOrder, options?: CallOptions): Promise<GatewayResult> {
    return (await this.#send(order, options, this.mode)).result
  }

  async #send(order: orders.XmlOrder, options?: CallOptions, mode?: Mode): Promise<ReadReply> {
    const { timeoutMs = this.timeoutMs } = parseInput(callOptions, options ?? {})
    const xml = orderXml(order, this.storeNumber, mode)
    return interpret(order, await post(this.#endpoint, xml, timeoutMs, this.#spares.take()))
  }
}

export function orderXml(order: orders.XmlOrder, storeNumber: string, mode?: Mode): string {
  return toXml({
    order: {
      merchantinfo: { configfile: storeNumber },
      orderoptions: { ordertype: order.type, result: mode?.toUpperCase() },
      ...order.entities,
    },
  })
}

export function endpointOf(url: URL, { pem, passphrase, ca }: GatewayClientOptions): Endpoint {
  return { url, context: secureContext(readCredentials(pem, passphrase), authorities(ca)) }
}

/** Node takes any text as `ca`, a file's name included, and then trusts no server at all. */
function authorities(ca: GatewayClientOptions["ca"]): string | undefined {
  if (!ca) return undefined
  const blocks = findPemBlocks(Buffer.from(ca).toString())
  const pem = blocks.map((block) => (block.kind === "certificate" ? block.pem : null)).join("")
  if (!pem)
    throw new GatewayInputError("ca", "ca must be the text of one or more PEM certificates.")
  return pem
}
