import type { CloverAccount } from "../types"
import { loadSdk, type CloverElement, type Sdk, type TokenReply } from "./sdk"

/** Long enough for the reCAPTCHA that Clover may show. */
const TOKEN_MS = 30_000

const TYPES = {
  number: "CARD_NUMBER",
  expiry: "CARD_DATE",
  code: "CARD_CVV",
  postal_code: "CARD_POSTAL_CODE",
} as const

export type FieldName = keyof typeof TYPES
export const FIELD_NAMES = Object.keys(TYPES) as FieldName[]

export interface Layout {
  /** An element with an id and a height, outside any shadow root. Its frame takes its font. */
  container(name: FieldName): HTMLElement
  footer: HTMLElement
  placeholderColor(): string
  /** Called when the frames have been added, and when anything public has changed. */
  draw(): void
}

/** "invalid": see `faults`. "unanswered": try again. "closed": the fields are gone. */
export type TokenResult = { token: string; first6?: string } | "invalid" | "unanswered" | "closed"

/** Clover's script serves one form a page. */
let newest: HostedFields | undefined

/** Clover's frames, from mounting to removal. The storefront and the admin each draw around them. */
export class HostedFields {
  readonly frames: Partial<Record<FieldName, HTMLIFrameElement>> = {}
  readonly faults: Partial<Record<FieldName, "missing" | "invalid" | "brand">> = {}
  /** CSS cannot see the focus inside a frame. */
  focused?: FieldName
  /** The frames did not load, or another form has taken them. Only new fields can fix that. */
  hasFailed = false

  private readonly typedIn = new Set<FieldName>()
  private readonly added: Element[] = []
  private readonly sdk: Promise<Sdk | void>
  private hasSpoken = false
  private isClosed = false
  private stopWaiting?: () => void

  constructor(
    account: CloverAccount,
    private readonly layout: Layout,
  ) {
    this.sdk = loadSdk(account)
      .then((sdk) => (this.isClosed ? undefined : this.mount(sdk)))
      .catch((error: unknown) => {
        console.error("First Data: Clover's card fields could not be shown.", error)
        this.fail()
      })
  }

  /** A new token for what has been typed. Each pays once, and a decline spends it too. */
  async createToken(): Promise<TokenResult> {
    const sdk = await this.sdk
    if (!sdk || this.isClosed) return "closed"
    const reply = await new Promise<TokenReply | void>((resolve) => {
      this.stopWaiting = resolve
      setTimeout(resolve, TOKEN_MS)
      sdk.clover.createToken().then(resolve, () => resolve())
    })
    // There is no ready event, so only their silence shows that frames are blocked or stuck.
    if (!reply && !this.hasSpoken) this.fail()
    this.hasSpoken = false
    if (this.isClosed) return "closed"

    const wrong = FIELD_NAMES.filter((name) => reply?.errors?.[TYPES[name]])
    for (const name of FIELD_NAMES) delete this.faults[name]
    for (const name of wrong) this.faults[name] = this.typedIn.has(name) ? "invalid" : "missing"
    this.layout.draw()
    if (reply?.token) return { token: reply.token, first6: reply.card?.first6 }
    return wrong.length ? "invalid" : "unanswered"
  }

  /** Clover has no unmount, and what it leaves in the page would answer for the next form. */
  close(): void {
    if (this.isClosed) return
    this.isClosed = true
    for (const element of this.added) element.remove()
    this.stopWaiting?.()
  }

  private fail(): void {
    if (this.isClosed) return
    this.close()
    this.hasFailed = true
    this.layout.draw()
  }

  private mount(sdk: Sdk): Sdk {
    newest?.fail()
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    newest = this
    const before = new Set(document.body.children)
    const elements = sdk.clover.elements()
    for (const element of document.body.children) {
      if (before.has(element)) continue
      this.added.push(element)
      if (element.matches(".clover-footer")) sdk.footer = element
      // The hidden frame would be a stop for the Tab key.
      else element.setAttribute("inert", "")
    }
    if (sdk.footer) this.added.push(this.layout.footer.appendChild(sdk.footer))

    for (const name of FIELD_NAMES) {
      const container = this.layout.container(name)
      const element = elements.create(TYPES[name], this.stylesLike(container))
      element.mount(`#${container.id}`)
      this.listen(name, element)
      const frame = container.querySelector("iframe")!
      // A frame is opaque in a page whose color scheme differs from its own.
      Object.assign(frame.style, { display: "block", colorScheme: "light" })
      this.frames[name] = frame
      this.added.push(frame)
    }
    this.layout.draw()
    return sdk
  }

  private listen(name: FieldName, element: CloverElement): void {
    for (const event of ["focus", "change", "blur"] as const) {
      element.addEventListener(event, (state) => {
        if (this.isClosed) return
        this.hasSpoken = true
        if (event === "focus") this.focused = name
        if (event === "change") {
          this.typedIn.add(name)
          delete this.faults[name]
        }
        if (event === "blur") {
          if (this.focused === name) this.focused = undefined
          // Passing through an empty field is no mistake yet.
          if (this.typedIn.has(name) && state[TYPES[name]]?.error) this.faults[name] = "invalid"
        }
        this.layout.draw()
      })
    }
  }

  /** A bare input that fills its frame, so that the box around it is ours to draw. */
  private stylesLike(container: HTMLElement): object {
    const { color, fontFamily, fontSize } = getComputedStyle(container)
    const fill = { width: "100%", height: "100vh", boxSizing: "border-box", padding: "0 12px" }
    const bare = { border: "0", outline: "0", background: "transparent" }
    return {
      body: { margin: "0", overflow: "hidden" },
      input: { ...fill, ...bare, color, fontFamily, fontSize },
      "input::placeholder": { color: this.layout.placeholderColor() },
    }
  }
}
