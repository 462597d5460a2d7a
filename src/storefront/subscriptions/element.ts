import type { Messages } from "../messages"
import type { Problem, Store } from "../types"
import type { Screen } from "./screen"
import type { Settings, SubscriptionChange } from "./types"

declare global {
  interface HTMLElementTagNameMap {
    "first-data-subscriptions": FirstDataSubscriptionsElement
  }
  interface GlobalEventHandlersEventMap {
    "first-data-changed": CustomEvent<SubscriptionChange>
  }
}

type LoadScreen = (store: Store) => Promise<{ Screen: typeof Screen }>

const TAG = "first-data-subscriptions"
const PROPERTIES = ["headers", "messages", "orderUrl"] as const
/** As in the links of subscriptions' events. */
const LINK = /[#?&]first-data-link=([\w.]*)/
const UNAVAILABLE = "Your subscriptions could not be loaded. Check your connection."

// A server that renders the page has no HTMLElement.
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement)

let loadScreen: LoadScreen
let defaultBackendUrl: string | undefined

export class FirstDataSubscriptionsElement extends Base {
  static observedAttributes = ["backend-url", "publishable-key", "lang"]

  /** Sent with every request: the customer's `authorization`. Without it, the session's cookie is. */
  declare headers?: Record<string, string>
  /** Replacements for the element's words. */
  declare messages?: Messages
  /** Where the storefront shows an order. With it, past orders are links. */
  declare orderUrl?: Settings["orderUrl"]

  #screen?: Screen
  #target?: string
  readonly #root = this.attachShadow({ mode: "open" })
  readonly #onHashChange = (): void => this.attributeChangedCallback()

  constructor() {
    super()
    for (const name of PROPERTIES) {
      // A page may have set it before this script had loaded.
      let value: unknown = this[name]
      const set = (given: unknown): void => {
        value = given
        this.attributeChangedCallback()
      }
      Object.defineProperty(this, name, { get: () => value, set })
    }
  }

  /** Reads the subscriptions again. */
  async refresh(): Promise<void> {
    await (this.#screen?.load() ?? this.#sync())
  }

  connectedCallback(): void {
    addEventListener("hashchange", this.#onHashChange)
    this.attributeChangedCallback()
  }

  disconnectedCallback(): void {
    removeEventListener("hashchange", this.#onHashChange)
    this.#screen?.closeDialog()
  }

  attributeChangedCallback(): void {
    // Attributes and properties arrive one at a time.
    queueMicrotask(() => this.isConnected && void this.#sync())
  }

  /** Starts afresh for another store or customer, so that nothing of the last one stays in view. */
  async #sync(): Promise<void> {
    const store = this.#store()
    const target = JSON.stringify(store)
    if (target === this.#target) return this.#screen?.redraw()
    this.#target = target
    this.#screen = undefined
    this.#root.replaceChildren()
    this.setAttribute("state", "loading")

    const loaded = await loadScreen(store).catch(() => undefined)
    if (target !== this.#target || this.#screen) return
    if (!loaded) return this.#stop()
    const screen: Screen = new loaded.Screen({
      store,
      settings: () => this.#settings(),
      onState: (state) => screen === this.#screen && this.setAttribute("state", state),
      onChange: (change) => this.#emit("first-data-changed", change),
      onProblem: (problem) => screen === this.#screen && this.#emit("first-data-error", problem),
    })
    this.#screen = screen
    this.#root.adoptedStyleSheets = [screen.sheet]
    this.#root.append(screen.root)
    await screen.load()
  }

  #stop(): void {
    const message = this.messages?.["subscriptions.unavailable"] ?? UNAVAILABLE
    this.#target = undefined
    this.#root.replaceChildren(message)
    this.setAttribute("state", "stopped")
    this.#emit("first-data-error", { code: "unavailable", message })
  }

  #store(): Store {
    const headers = new Headers(this.headers)
    // A link opens its subscription whoever is logged in: a guest may have registered since.
    const [, link] = LINK.exec(location.hash) ?? []
    if (link) headers.set("authorization", `Link ${link}`)
    return {
      backendUrl: this.getAttribute("backend-url") || defaultBackendUrl || location.origin,
      publishableKey: this.getAttribute("publishable-key") ?? "",
      headers: Object.fromEntries(headers),
      // Medusa prefers a session to a token, and the session may be another customer's.
      credentials: headers.has("authorization") ? "omit" : "include",
    }
  }

  #settings(): Settings {
    const locale = this.closest("[lang]")?.getAttribute("lang") ?? ""
    return { messages: this.messages, orderUrl: this.orderUrl, locale }
  }

  #emit(type: keyof GlobalEventHandlersEventMap, detail: Problem | SubscriptionChange): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }))
  }
}

/** Does nothing on a server, or on a page that has the element already. */
export function defineSubscriptionsWith(load: LoadScreen, backendUrl?: string): void {
  if (!globalThis.customElements || customElements.get(TAG)) return
  loadScreen = load
  defaultBackendUrl = backendUrl
  customElements.define(TAG, FirstDataSubscriptionsElement)
}
