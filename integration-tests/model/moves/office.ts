import { ok, type Json } from "../../support"
import { DAY, GRACE, MINUTE } from "../../support/money"
import type { Stage } from "../stage"
import { DIFFERENCES, oidOf, where, type World } from "../world"
import { move, oneOf, withoutOrder, type Move, type Scene } from "./move"

/** The gateway's own pages: does the gateway have more of these calls than the ledger knows of? */
function wentThrough({ gateway, ledger }: World, row: Json): boolean {
  const type = typeOf(row)
  const booked = gateway.calls.filter(
    ({ oid, ordertype }) => oid === oidOf(row) && ordertype === type,
  )
  const known = ledger.filter(
    (each) => oidOf(each) === oidOf(row) && typeOf(each) === type && each.reason !== "dashboard",
  )
  return where(booked, "approved", true).length > where(known, "outcome", "approved").length
}

const typeOf = ({ operation }: Json) =>
  /^periodic/.test(operation) ? "SALE" : operation.toUpperCase()

/** A careful merchant looks an unknown outcome up a minute later, and dismisses no difference. */
async function answerTo(stage: Stage, scene: Scene, entry: Json) {
  const { id, kind, subject, group_key, transaction_id } = entry
  const inGroup = group_key && group_key !== subject ? `?group=${group_key}` : ""
  const { entries } = await ok(stage.store.admin.get(`/admin/first-data/attention${inGroup}`))
  const [{ actions, message }] = where(entries, "id", id)
  if (actions.includes("did_not")) {
    await stage.pass(MINUTE)
    const [row] = where(scene.ledger, "id", transaction_id)
    return { action: wentThrough(scene, row) ? "went_through" : "did_not" }
  }
  if (kind === "captured_elsewhere") {
    const [{ captured }] = where(scene.gateway.orders, "oid", subject)
    return { action: "record", amount: (captured / 100).toFixed(2) }
  }
  if (/^Clover was asked for|no longer shows/.test(message)) return { action: "dismiss" }
  // Nobody knows whether a refund may include a surcharge, and the simulator refuses one that does.
  if (/still charged. Clover refused/.test(message)) {
    const [{ chargeId: oid }] = where(scene.gateway.orders, "oid", subject)
    await stage.store.simulator.control.post("/clover/dashboard", { action: "refund", oid })
    stage.unseen.add(subject)
    return { action: "retry" }
  }
  // No story has a Virtual Terminal in which to do what an entry asks for, or the card at hand.
  if (/needs the card/.test(message)) return { action: "dismiss" }
  const barred = DIFFERENCES.includes(kind) ? ["done", "dismiss"] : ["done"]
  if (where(scene.ledger, "reason", "card_required").length) barred.push("change")
  const choices = actions.filter((action: string) => !barred.includes(action))
  return { action: scene.dice.pick<string>(choices) ?? "retry" }
}

const wait = (ms: number, weight: Move["weight"], offer: Move["offer"] = () => ({})): Move => ({
  route: "POST /admin/first-data/attention/check",
  happen: (stage) => stage.pass(ms),
  calls: ["VOID"],
  weight,
  offer: (scene) => scene.ledger.length > 0 && offer(scene),
})

const hasBill = ({ gateway }: World) => where(gateway.bills, "state", "active").length > 0

/** Time, which ends with the scheduled check, the choice of gateway, and the needs-attention list. */
export const office = withoutOrder({
  "minutes pass": wait(GRACE, 2),
  "a day passes": wait(DAY + GRACE, (scene) => (hasBill(scene) ? 8 : 0.8)),
  "a month passes": wait(31 * DAY, 0.5, (scene) => !hasBill(scene) && !scene.unseen.length && {}),
  "the batch closes": {
    happen: ({ store }) => store.simulator.settle(),
    weight: 1,
    offer: ({ gateway }) => gateway.orders.some(({ net, settled }) => net > 0 && !settled) && {},
  },
  "switch gateways": {
    happen: (stage) =>
      stage.sendCardsTo(stage.cardGateway === "clover" ? "global_gateway" : "clover"),
    weight: 2.5,
    offer: ({ cart, orders }) => (cart || orders.length > 0) && {},
  },
  "take back": move(
    "POST /admin/first-data/transactions/:id/take-back",
    1.5,
    ({ dice, ledger }) => {
      const onAWord = ledger.filter(({ resolved_by, takes_back }) => resolved_by && !takes_back)
      return oneOf(dice, onAWord, ({ id }) => ({ ids: [id], body: { reason: "A mistake" } }))
    },
  ),
  answer: move(
    "POST /admin/first-data/attention/:id",
    10,
    (scene) =>
      oneOf(scene.dice, scene.entries, (entry) => ({
        ids: [entry.id],
        lookUp: (stage) => answerTo(stage, scene, entry),
      })),
    { calls: ["VOID", "CREDIT", "POSTAUTH"] },
  ),
})
