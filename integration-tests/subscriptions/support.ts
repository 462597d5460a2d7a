import { randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { ADDRESS, CARD, ok } from "../support"
import { useMoneyStore } from "../support/money"

export const ADMIN = "/admin/first-data"
export const OWN = "/store/first-data/schedules"
export const NEW_CARD = { ...CARD, number: "5555555555554444" }
/** No tax, and $15.00 for shipping. */
export const HAWAII = { ...ADDRESS, city: "Honolulu", province: "HI", postal_code: "96813" }

const EVENTS = path.join(process.env.TEST_FOLDER!, `${randomUUID()}.events`)
fs.writeFileSync(EVENTS, "")

export const { store, money } = useMoneyStore({
  preload: path.join(__dirname, "in-server.js"),
  env: { TEST_EVENTS: EVENTS },
})

// The store's one notification provider stands in for a mail service.
beforeAll(() => store.sql("update notification_provider set channels = '{feed,email}'"))

// Each check that follows would look at a subscription that was left running.
afterEach(async () => {
  await store.simulator.reset()
  const { schedules } = await ok(store.admin.get(`${ADMIN}/schedules?state=active,past_due`))
  for (const { id } of schedules) await ok(store.admin.post(`${ADMIN}/schedules/${id}/cancel`))
})

export async function agreeAndPay(cart, card = CARD) {
  const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
  return store.complete(cart, { first_data: { card, agreement_id } })
}

/** The Coffee Club: $18.00 with 8.25 % tax, and $6.50 shipping, is $25.99 a month. */
export async function subscribe(options = {}, card = CARD) {
  const cart = await store.newCart({ items: { "coffee-club": 1 }, ...options })
  const placed = await ok(agreeAndPay(cart, card))
  const order = await store.order(placed.order.id)
  const { schedules } = await ok(store.admin.get(`${ADMIN}/schedules?order_id=${order.id}`))
  return { order, schedule: schedules[0] }
}

export const reread = async ({ id }) =>
  (await ok(store.admin.get(`${ADMIN}/schedules/${id}`))).schedule
export const change = ({ id }, body) => store.admin.post(`${ADMIN}/schedules/${id}`, body)

/** The first order has not shipped, so it is listed too. Its merchant keeps the old tax. */
export async function readdress(order, body) {
  await ok(store.admin.post(`/admin/orders/${order.id}`, body))
  const entry = (await money.entries(order)).find(({ kind }) => kind === "tax_differs")
  if (entry) await ok(money.answer(entry, "dismiss"))
}

export const billOf = async ({ id }) =>
  (await ok(store.simulator.control.get(`/schedules?oid=${id}`))).schedules[0]

/** Oldest first. */
export const installmentsOf = async ({ id }) =>
  (await ok(store.admin.get(`${ADMIN}/installments?schedule_id=${id}`))).installments.reverse()

export async function mark({ id }, state) {
  const { installments } = await ok(store.admin.post(`${ADMIN}/installments`, { ids: [id], state }))
  return installments[0]
}

export function eventsOf({ id }) {
  const lines = fs.readFileSync(EVENTS, "utf8").split("\n").filter(Boolean)
  return lines.map((line) => JSON.parse(line)).filter(({ schedule }) => schedule.id === id)
}

/** Moves the store's clock and the gateway's to noon of a day, or of some days from it. */
export async function goTo(day: string, days = 0) {
  const noon = new Date(`${day}T20:00:00Z`)
  noon.setUTCDate(noon.getUTCDate() + days)
  await money.travel(noon.getTime() - money.now().getTime())
  await ok(store.simulator.control.post("/clock", { now: money.now().toISOString() }))
}

/** A login lasts a day. */
export async function logIn({ email, password }) {
  const { token } = await ok(store.shopper.post("/auth/customer/emailpass", { email, password }))
  return store.shopper.with({ headers: { authorization: `Bearer ${token}` } })
}
