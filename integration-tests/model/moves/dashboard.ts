import type { Json } from "../../support"
import { DAY } from "../../support/money"
import { where, type World } from "../world"
import { oneOf, withoutOrder, type Move, type Scene } from "./move"

/** The charges of orders that the store has no doubt about, and will sync daily for some days yet. */
function chargesIn({ gateway, ledger, now }: World): Json[] {
  return where(gateway.orders, "gateway", "clover").filter(({ oid }) => {
    const rows = where(ledger, "gateway_order_id", oid)
    const isRecent = rows.some(({ created_at }) => now - Date.parse(created_at) < 25 * DAY)
    return isRecent && rows[0].order_id && !where(rows, "outcome", "unknown").length
  })
}

/** `cents` is all that the action could be for. */
const inDashboard = (action: string, cents: (charge: Json) => number): Move => ({
  weight: 1.5,
  offer: (scene: Scene) =>
    oneOf(scene.dice, chargesIn(scene).filter(cents), (charge) => {
      const part = Math.ceil(cents(charge) * scene.dice.pick([1, 1, 0.4]))
      const amount = action === "void" ? undefined : (part / 100).toFixed(2)
      return { ids: [charge.oid, charge.chargeId], body: { amount } }
    }),
  async happen(stage, { ids: [id, oid], body }) {
    const { status } = await stage.store.simulator.control.post("/clover/dashboard", {
      ...body,
      action,
      oid,
    })
    if (status === 200) stage.unseen.add(id)
  },
})

/** What a merchant does in Clover's dashboard, of which the store hears nothing. */
export const dashboard = withoutOrder({
  "capture in the dashboard": inDashboard("capture", ({ held }) => held),
  "void in the dashboard": inDashboard("void", ({ held }) => held),
  "refund in the dashboard": inDashboard("refund", ({ net }) => net),
  "switch the surcharge": {
    weight: 0.7,
    offer: ({ dice, cardGateway }) =>
      cardGateway === "clover" && {
        body: { cloverSurcharge: dice.pick(["off", "included", "added"]) },
      },
    happen: ({ store }, { body }) => store.simulator.behave(body),
  },
})
