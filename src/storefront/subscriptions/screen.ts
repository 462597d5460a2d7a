// Also the entry of /first-data/subscriptions.js, which a payment page never has to load.
import { html, setText } from "../form/dom"
import formStyles from "../form/styles.css"
import type { MessageKey } from "../messages"
import { request, type StoreError } from "../store-api"
import { Changes } from "./changes"
import { Dialog } from "./dialog"
import { entryOf } from "./entry"
import { Phrases } from "./phrases"
import styles from "./styles.css"
import type { Host, Listing, State, Subscription, SubscriptionChange } from "./types"

const LIST = "first-data/schedules?limit=1000"

const hasEnded = ({ state }: Subscription): number => Number(/finished|canceled/.test(state))

/** One customer's subscriptions. */
export class Screen {
  readonly sheet = new CSSStyleSheet()
  private readonly words = new Phrases()
  private readonly alert = html("p", { role: "alert", part: "alert" })
  private readonly status = html("p", { role: "status", part: "status" })
  private readonly retry = html("button", { type: "button", part: "secondary-button" })
  private readonly list = html("div", { part: "list" })
  readonly root = html("div", {}, this.alert, this.retry, this.status, this.list)
  private state: State = "loading"
  private listing?: Listing
  private news?: MessageKey
  /** Why the page's link opens nothing. */
  private linkRefusal?: StoreError
  private dialog?: Dialog
  /** What the list was last drawn from. Drawing it again would drop the focus. */
  private drawn?: string
  /** Counts loads and changes, so that a slow load cannot overwrite what came after it. */
  private turn = 0

  constructor(private readonly host: Host) {
    this.sheet.replaceSync(formStyles + styles)
    this.retry.append(this.words.node("retry"))
    this.retry.addEventListener("click", () => void this.load())
  }

  async load(): Promise<void> {
    const turn = ++this.turn
    if (!this.listing) this.enter("loading")
    try {
      const listing = await request<Listing>(this.host.store, LIST)
      if (turn === this.turn) this.enter("ready", listing)
    } catch (error) {
      if (turn !== this.turn) return
      const refusal = error as StoreError
      if (refusal.code === "link_invalid") this.linkRefusal = refusal
      if (refusal.code === "unauthorized" || this.linkRefusal) return this.enter("signed-out")
      this.enter("stopped")
      const message = this.words.say("subscriptions.unavailable")
      this.host.onProblem({ code: "unavailable", message })
    }
  }

  redraw(): void {
    const { words, state } = this
    const settings = this.host.settings()
    for (const each of [words, this.dialog?.words]) each?.use(settings.messages, settings.locale)
    const subscriptions = [...(this.listing?.schedules ?? [])].sort(
      (a, b) => hasEnded(a) - hasEnded(b),
    )
    const statuses: Partial<Record<State, MessageKey>> = {
      loading: "loading",
      "signed-out": "subscriptions.signed_out",
      ready: subscriptions.length ? this.news : "subscriptions.none",
    }
    const status = statuses[state]
    const refusal = state === "signed-out" && this.linkRefusal
    setText(this.status, refusal ? words.explain(refusal) : status ? words.say(status) : "")
    this.status.className = status && status === this.news ? "paid" : ""
    setText(this.alert, state === "stopped" ? words.say("subscriptions.unavailable") : "")
    this.retry.hidden = state !== "stopped"

    const entries = subscriptions.map((subscription) =>
      entryOf(words, subscription, settings, (action) => this.open(subscription, action)),
    )
    const markup = JSON.stringify(subscriptions) + entries.map((entry) => entry.outerHTML).join()
    if (markup !== this.drawn) {
      const focused = this.list.querySelector(":focus")?.id
      this.list.replaceChildren(...entries)
      if (focused) this.focus(focused)
    }
    this.drawn = markup
    this.host.onState(state)
  }

  closeDialog(): void {
    this.dialog?.root.close()
  }

  private enter(state: State, listing?: Listing): void {
    this.state = state
    this.listing = listing
    this.redraw()
  }

  private open(subscription: Subscription, action: SubscriptionChange["action"]): void {
    const { store, onProblem } = this.host
    // The subscription may have changed elsewhere, or by a request whose answer was lost.
    const dialog = new Dialog((problem) => {
      onProblem(problem)
      if (!problem.field) void this.load()
    })
    dialog.root.addEventListener("close", () => {
      if (!this.list.querySelector(":focus")) this.focus(subscription.id)
    })
    this.dialog = dialog
    this.news = undefined
    this.root.append(dialog.root)
    this.redraw()
    new Changes(store, this.listing!, subscription, dialog, (change) => this.conclude(change))[
      action
    ]()
  }

  private conclude(change: SubscriptionChange): void {
    const { action, schedule: subscription } = change
    const isWaiting = action === "cancel" && subscription.request !== null
    this.news = isWaiting ? "subscriptions.cancel.sent" : `subscriptions.${action}.done`
    this.closeDialog()
    if (this.listing) {
      this.turn++
      const subscriptions = this.listing.schedules.map((old) =>
        old.id === subscription.id ? subscription : old,
      )
      this.enter("ready", { ...this.listing, schedules: subscriptions })
    } else void this.load()
    this.host.onChange(change)
  }

  private focus(id: string): void {
    this.list.querySelector<HTMLElement>(`#${CSS.escape(id)}`)?.focus()
  }
}
