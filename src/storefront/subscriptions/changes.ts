import { COUNTRIES } from "../../places"
import { CardFields } from "../form/card-fields"
import { html } from "../form/dom"
import { ATTEMPT_MS } from "../outcome"
import { request, StoreError } from "../store-api"
import type { Store } from "../types"
import { AddressFields } from "./address-fields"
import type { Dialog, Step } from "./dialog"
import type { Address, Listing, Subscription, SubscriptionChange } from "./types"

type Action = SubscriptionChange["action"]

const WITHOUT_CARD = { first_data: { without_card: true } }

/** The steps of each change that a customer can make to one subscription. */
export class Changes {
  constructor(
    private readonly store: Store,
    private readonly listing: Listing,
    private readonly subscription: Subscription,
    private readonly dialog: Dialog,
    private readonly onDone: (change: SubscriptionChange) => void,
  ) {}

  card(): void {
    const { words } = this.dialog
    const { billing_address: known } = this.subscription
    const card = this.cardFields()
    const country = { country_code: known?.country_code }
    const billing = new AddressFields(words, "billing", country, [...COUNTRIES])
    const box = html("input", { type: "checkbox", id: "billing", part: "checkbox" })
    const label = html("label", { for: box.id, part: "label" })
    const choice = html("div", { class: "field choice", part: "field", hidden: !known }, label, box)
    const address = words.address(known)
    words.bind(() => (label.textContent = words.say("subscriptions.card.billing", { address })))
    billing.root.hidden = true
    box.addEventListener("change", () => (billing.root.hidden = !box.checked))

    const save = (): Promise<void> =>
      this.send("card", {
        billing_address: box.checked ? billing.read() : undefined,
        first_data: { card: card.read() },
      })
    this.dialog.show({
      title: "subscriptions.card.open",
      about: () => this.aboutCard(),
      parts: [card, { root: choice, fields: [] }, billing],
      submit: ["subscriptions.card.submit", save],
    })
  }

  address(typed = this.subscription.shipping_address ?? {}): void {
    const fields = new AddressFields(
      this.dialog.words,
      "shipping",
      typed,
      this.subscription.countries,
    )
    this.dialog.show({
      title: "subscriptions.address.open",
      parts: [fields],
      submit: ["subscriptions.address.submit", () => this.price(fields.read())],
    })
  }

  /** One question, and no card: a gateway that wants one leaves the rest to the merchant. */
  cancel(): void {
    const { title, request } = this.subscription
    if (request?.action === "cancel") return this.dialog.show(this.withCard("cancel", {}))
    this.dialog.show({
      title: "subscriptions.cancel.open",
      about: () => this.dialog.words.say("subscriptions.cancel.about", { title }),
      submit: ["subscriptions.cancel.submit", () => this.send("cancel", WITHOUT_CARD)],
      back: ["subscriptions.cancel.keep"],
    })
  }

  /** Saves an address at once if the amount stays, and otherwise asks for agreement first. */
  private async price(shipping_address: Address): Promise<void> {
    const { words } = this.dialog
    const { amount: present, every, next_date } = this.subscription
    const { quote } = await this.post<{ quote: { amount: string } }>("quote", { shipping_address })
    const body = { shipping_address, expected_amount: quote.amount }
    if (quote.amount === present) return this.move(body)
    this.dialog.show({
      title: "subscriptions.price",
      about: () =>
        words.say("subscriptions.price.about", {
          address: words.address(shipping_address),
          price: words.price(quote.amount, every),
          date: words.day(next_date),
          amount: words.dollars(present),
        }),
      submit: ["subscriptions.price.submit", () => this.move(body)],
      back: ["subscriptions.back", () => this.address(shipping_address)],
    })
  }

  private async move(body: { shipping_address: Address }): Promise<void> {
    try {
      await this.send("address", body)
    } catch (error) {
      const { code } = error as StoreError
      if (code === "amount_changed") return this.price(body.shipping_address)
      if (code !== "card_required") throw error
      const skip = (): Promise<void> => this.send("address", { ...body, ...WITHOUT_CARD })
      // By a link there is no way without a card, and that card pays from then on.
      const isLinked = this.store.headers?.authorization?.startsWith("Link ")
      this.dialog.show({
        ...this.withCard("address", body),
        ...(isLinked
          ? { about: () => this.aboutCard() }
          : { skip: ["subscriptions.confirm.skip", skip] }),
        back: ["subscriptions.back", () => this.address(body.shipping_address)],
      })
    }
  }

  private withCard(action: Action, body: object): Step {
    const card = this.cardFields()
    const send = (): Promise<void> =>
      this.send(action, { ...body, first_data: { card: card.read() } })
    return {
      title: "subscriptions.confirm",
      about: () => this.dialog.words.say("subscriptions.confirm.about"),
      parts: [card],
      submit: ["subscriptions.confirm.submit", send],
    }
  }

  private aboutCard(): string {
    const { words } = this.dialog
    const { next_date, amount } = this.subscription
    return next_date
      ? words.say("subscriptions.card.about", { date: words.day(next_date) })
      : words.say("subscriptions.card.about.last", { amount: words.dollars(amount) })
  }

  private cardFields(): CardFields {
    const fields = new CardFields(this.dialog.words)
    fields.root.id = "card-panel"
    fields.show(this.listing)
    return fields
  }

  private async send(action: Action, body: object): Promise<void> {
    const { schedule: subscription } = await this.post<{ schedule: Subscription }>(action, body)
    this.onDone({ action, schedule: subscription })
  }

  private async post<Reply>(route: string, body: object): Promise<Reply> {
    const path = `first-data/schedules/${encodeURIComponent(this.subscription.id)}/${route}`
    try {
      return await request<Reply>(this.store, path, body, ATTEMPT_MS)
    } catch (error) {
      const { code } = error as StoreError
      const { words } = this.dialog
      if (code === "network") throw new StoreError("lost", words.say("subscriptions.no_answer"))
      if (code !== "unauthorized") throw error
      throw new StoreError(code, words.say("subscriptions.signed_out"))
    }
  }
}
