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
  const known = ledger.filter((each) => oidOf(each) === oidOf(row) && typeOf(each) === type)
  return where(booked, "approved", true).length > where(known, "outcome", "approved").length
}

const typeOf = ({ operation }: Json) =>
  /^periodic/.test(operation) ? "SALE" : operation.toUpperCase()

/** A careful merchant looks an unknown outcome up a minute later, and dismisses no difference. */
async function answerTo(stage: Stage, scene: Scene, { id, kind, transaction_id }: Json) {
  const { entries } = await ok(stage.store.admin.get("/admin/first-data/attention"))
  const [{ actions, message }] = where(entries, "id", id)
  if (actions.includes("did_not")) {
    await stage.pass(MINUTE)
    const [row] = where(scene.ledger, "id", transaction_id)
    return { action: wentThrough(scene, row) ? "went_through" : "did_not" }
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
  "a month passes": wait(31 * DAY, 0.5, (scene) => !hasBill(scene) && {}),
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
