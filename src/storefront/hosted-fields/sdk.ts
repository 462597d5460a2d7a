import type { CloverAccount } from "../types"

const LOAD_MS = 15_000

export type ElementType = "CARD_NUMBER" | "CARD_DATE" | "CARD_CVV" | "CARD_POSTAL_CODE"
type FormState = Partial<Record<ElementType, { error?: string }>>

export interface CloverElement {
  mount(selector: string): void
  addEventListener(event: "change" | "focus" | "blur", listener: (state: FormState) => void): void
}

export interface TokenReply {
  token?: string
  card?: { first6?: string }
  errors?: Partial<Record<ElementType, string>>
}

interface Clover {
  elements(): { create(type: ElementType, styles: object): CloverElement }
  /** Never rejects, and may never resolve. */
  createToken(): Promise<TokenReply | undefined>
}

declare const Clover: new (publicToken: string, options: { merchantId: string }) => Clover

export interface Sdk {
  clover: Clover
  /** The script makes its footer once for a page, so each form hands it on to the next. */
  footer?: Element
}

let loaded: { account: string; script: HTMLScriptElement; sdk: Promise<Sdk> } | undefined

/**
 * Loads Clover's script once for a page. It is loaded again after a failure, and for another
 * account, because it keeps the first public token that it is given.
 */
export function loadSdk(account: CloverAccount): Promise<Sdk> {
  if (loaded?.account === JSON.stringify(account)) return loaded.sdk
  // The script takes its frames' origin from the first such tag in the page.
  loaded?.script.remove()
  const script = document.createElement("script")
  const sdk = new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${account.sdk_url} did not load.`))
    setTimeout(fail, LOAD_MS)
    document.head.append(
      Object.assign(script, { src: account.sdk_url, onload: resolve, onerror: fail }),
    )
  }).then(() => ({ clover: new Clover(account.public_token, { merchantId: account.merchant_id }) }))
  loaded = { account: JSON.stringify(account), script, sdk }
  sdk.catch(() => {
    script.remove()
    if (loaded?.sdk === sdk) loaded = undefined
  })
  return sdk
}
