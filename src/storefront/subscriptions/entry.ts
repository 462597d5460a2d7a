import { html } from "../form/dom"
import type { MessageKey } from "../messages"
import type { Phrases } from "./phrases"
import type { Settings, Subscription, SubscriptionChange } from "./types"

type Action = SubscriptionChange["action"]

function noticeOf(words: Phrases, subscription: Subscription): string | null {
  const { request, state, amount, every } = subscription
  if (request?.action === "cancel") return words.say("subscriptions.waiting.cancel")
  if (state === "unknown") return words.say("subscriptions.waiting.unknown")
  if (!request) return null
  const price = words.price(request.amount ?? amount, request.every ?? every)
  return words.say("subscriptions.waiting.modify", { price })
}

/** A payment that has failed says more than one that would. */
function cardNoticeOf(words: Phrases, subscription: Subscription): string | null {
  const { missed_payment: missed, card_expiring, request } = subscription
  if (!missed) return card_expiring ? words.say("subscriptions.expiring") : null
  const values = { amount: words.dollars(missed.amount), date: words.day(missed.due_date) }
  return request?.action === "cancel" ? null : words.say("subscriptions.missed", values)
}

function factsOf(words: Phrases, subscription: Subscription): HTMLElement {
  const items = subscription.items.map(({ title, variant_title, quantity }) =>
    [`${quantity} × ${title}`, variant_title].filter(Boolean).join(", "),
  )
  const facts: [MessageKey, string][] = [
    ["subscriptions.items", items.join("\n")],
    ["subscriptions.amount", words.price(subscription.amount, subscription.every)],
    ["subscriptions.next", words.day(subscription.next_date)],
    ["subscriptions.last", words.day(subscription.last_date)],
    ["card", words.card(subscription.card)],
    ["subscriptions.address", words.address(subscription.shipping_address)],
  ]
  const rows = facts
    .filter(([, value]) => value)
    .map(([label, value]) =>
      html("div", {}, html("dt", {}, words.say(label)), html("dd", { class: "terms" }, value)),
    )
  return html("dl", { part: "facts" }, ...rows)
}

function ordersOf(words: Phrases, { orders }: Subscription, { orderUrl }: Settings): HTMLElement {
  const rows = orders.map(({ id, display_id, date, amount }) => {
    const name = words.say("subscriptions.order", { order: display_id })
    const href = orderUrl?.({ id, display_id })
    const rest = [words.day(date), words.dollars(amount)].map((text) => html("span", {}, text))
    return html("li", {}, html(href ? "a" : "span", { href }, name), ...rest)
  })
  const list = html("ul", { tabindex: rows.length > 6 && 0 }, ...rows)
  const heading = html("h3", {}, words.say("subscriptions.orders"))
  return html("div", { part: "orders", hidden: !rows.length }, heading, list)
}

/** A subscription cannot be changed while it is in doubt, or on its way out. */
function actionsOf(subscription: Subscription): [Action, MessageKey][] {
  const { state, request, shipping_address, next_date } = subscription
  if (request?.action === "cancel") {
    return state === "active" || state === "past_due"
      ? [["cancel", "subscriptions.cancel.now"]]
      : []
  }
  const changes: Action[] = shipping_address && next_date ? ["card", "address"] : ["card"]
  const offered = {
    active: changes,
    past_due: changes,
    unknown: [],
    finished: null,
    canceled: null,
  }[state]
  const actions: Action[] = offered ? [...offered, "cancel"] : []
  return actions.map((action) => [action, `subscriptions.${action}.open`])
}

/** One subscription of the list. Its heading has the subscription's id. */
export function entryOf(
  words: Phrases,
  subscription: Subscription,
  settings: Settings,
  onAction: (action: Action) => void,
): HTMLElement {
  const { id, title, request } = subscription
  const state = request || subscription.state === "unknown" ? "waiting" : subscription.state
  const notices = [noticeOf(words, subscription), cardNoticeOf(words, subscription)]
  const buttons = actionsOf(subscription).map(([action, label]) => {
    const attributes = { id: `${id}-${action}`, part: "secondary-button", "aria-describedby": id }
    const button = html("button", { type: "button", ...attributes }, words.say(label))
    button.addEventListener("click", () => onAction(action))
    return button
  })
  return html(
    "article",
    { part: "subscription", "aria-labelledby": id },
    html(
      "header",
      {},
      html("h2", { id, tabindex: -1, part: "title" }, title),
      html("span", { part: "state", class: state }, words.say(`subscriptions.${state}`)),
    ),
    ...notices.flatMap((text) => (text ? [html("p", { part: "notice" }, text)] : [])),
    factsOf(words, subscription),
    html("div", { class: "actions", hidden: !buttons.length }, ...buttons),
    ordersOf(words, subscription, settings),
  )
}
