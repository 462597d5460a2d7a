import { where } from "../world"
import { move, oneOf, type Move, type Moves, type Scene } from "./move"
import { someCard } from "./tender"

/** A periodic bill's calls are all of this type. */
const PERIODIC = { calls: ["SALE"] }
const OWN = { ...PERIODIC, asCustomer: true }

const onSchedule =
  (body: (scene: Scene) => object): Move["offer"] =>
  (scene) =>
    oneOf(scene.dice, where(scene.schedules, "state", "active"), ({ id }) => ({
      ids: [id],
      body: body(scene),
    }))

const onOwnSchedule =
  (body: (scene: Scene) => object): Move["offer"] =>
  (scene) =>
    scene.customers.some(({ id, has_account }) => has_account && id === scene.order.customer_id) &&
    onSchedule(body)(scene)

const cardOrNot = ({ dice }: Scene) => ({
  first_data: dice.chance(0.4) ? { without_card: true } : someCard(dice),
})

export const schedules: Moves = {
  "change the schedule": move(
    "POST /admin/first-data/schedules/:id",
    3,
    onSchedule((scene) => ({ amount: scene.dice.pick(["30.00", "12.34"]), ...cardOrNot(scene) })),
    PERIODIC,
  ),
  "cancel the schedule": move(
    "POST /admin/first-data/schedules/:id/cancel",
    1,
    onSchedule(() => ({})),
    PERIODIC,
  ),
  "replace one's card": move(
    "POST /store/first-data/schedules/:id/card",
    5,
    onOwnSchedule(({ dice }) => ({ first_data: someCard(dice) })),
    OWN,
  ),
  "cancel one's schedule": move(
    "POST /store/first-data/schedules/:id/cancel",
    4,
    onOwnSchedule(cardOrNot),
    OWN,
  ),
  // As the gateway's report has it.
  "mark a scheduled payment": move(
    "POST /admin/first-data/installments",
    25,
    ({ installments, gateway, dice }) =>
      oneOf(dice, where(installments, "state", "expected"), ({ id, schedule_id, due_date }) => {
        const [bill] = where(gateway.bills, "oid", schedule_id)
        const [payment] = where(bill?.payments ?? [], "date", due_date)
        return { body: { ids: [id], state: payment?.approved ? "paid" : "failed" } }
      }),
    { calls: [] },
  ),
}
