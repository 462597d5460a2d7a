import { Flow, type Settings } from "./flow"
import styles from "./form/styles.css"
import type { Messages } from "./messages"
import type { Authenticate, PaidOrder, Payable, Problem } from "./types"

declare global {
  interface HTMLElementTagNameMap {
    "first-data-payment": FirstDataPaymentElement
  }
  interface GlobalEventHandlersEventMap {
    "first-data-paid": CustomEvent<{ order: PaidOrder }>
    "first-data-error": CustomEvent<Problem>
  }
}

// A server that renders the page has no HTMLElement.
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement)

let defaultBackendUrl: string | undefined

export class FirstDataPaymentElement extends Base {
  static observedAttributes = [
    "backend-url",
    "publishable-key",
    "cart-id",
    "payment-collection-id",
    "methods",
    "ask-po-number",
    "lang",
  ]

  /** Sent with every request, such as a customer's `authorization`. */
  declare headers?: Record<string, string>
  /** Asks the store's own 3-D Secure service before a card is sent. */
  declare authenticate?: Authenticate

  #messages?: Messages
  #flow?: Flow
  #target?: string
  readonly #root = this.attachShadow({ mode: "open" })

  constructor() {
    super()
    // A page may set properties before this script has loaded, and its value hides the setter.
    const { headers, authenticate, messages } = this
    Reflect.deleteProperty(this, "messages")
    Object.assign(this, { headers, authenticate, messages })

    // Unlike a style element, a constructed sheet passes a strict Content Security Policy.
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(styles)
    this.#root.adoptedStyleSheets = [sheet]
  }

  /** Replacements for the form's words. */
  get messages(): Messages | undefined {
    return this.#messages
  }

  set messages(messages: Messages | undefined) {
    this.#messages = messages
    this.#flow?.redraw()
  }

  /** Reads the total and the terms again, keeping what has been typed. */
  async refresh(): Promise<void> {
    await this.#flow?.load()
  }

  connectedCallback(): void {
    this.attributeChangedCallback()
  }

  disconnectedCallback(): void {
    this.#flow?.form.leave()
  }

  attributeChangedCallback(): void {
    // Attributes arrive one at a time.
    queueMicrotask(() => this.isConnected && this.#sync())
  }

  #sync(): void {
    const payable = this.#payable()
    const target = JSON.stringify(payable)
    if (target === this.#target) return this.#flow?.redraw()
    this.#target = target
    this.#flow?.form.leave()
    this.#flow = undefined
    this.#root.replaceChildren()
    this.removeAttribute("state")
    if (!payable) {
      return console.warn("<first-data-payment> is waiting for a cart-id or payment-collection-id.")
    }

    const flow: Flow = new Flow(payable, {
      element: this,
      settings: () => this.#settings(),
      onState: (state) => flow === this.#flow && this.setAttribute("state", state),
      // Money has moved, so the page hears of it even if it has gone on to another cart.
      onPaid: (order) => this.#emit("first-data-paid", { order }),
      onProblem: (problem) => flow === this.#flow && this.#emit("first-data-error", problem),
    })
    this.#flow = flow
    this.#root.append(flow.form.root)
    void flow.load()
  }

  #payable(): Payable | null {
    const store = {
      backendUrl: this.getAttribute("backend-url") || defaultBackendUrl || location.origin,
      publishableKey: this.getAttribute("publishable-key") ?? "",
    }
    const cartId = this.getAttribute("cart-id")
    const paymentCollectionId = this.getAttribute("payment-collection-id")
    if (cartId) return { ...store, cartId }
    return paymentCollectionId ? { ...store, paymentCollectionId } : null
  }

  #settings(): Settings {
    return {
      headers: this.headers,
      completePath: this.getAttribute("complete-path") || undefined,
      messages: this.messages,
      authenticate: this.authenticate,
      locale: this.closest("[lang]")?.getAttribute("lang") ?? "",
      methods: this.getAttribute("methods")?.toLowerCase().match(/\w+/g) ?? undefined,
      asksPoNumber: (this.getAttribute("ask-po-number") ?? "false") !== "false",
    }
  }

  #emit(type: keyof GlobalEventHandlersEventMap, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }))
  }
}

/** Does nothing on a server, or on a page that has the element already. */
export function defineElement(backendUrl?: string): void {
  if (!globalThis.customElements || customElements.get("first-data-payment")) return
  defaultBackendUrl = backendUrl
  customElements.define("first-data-payment", FirstDataPaymentElement)
}
