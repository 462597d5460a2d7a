import { Migration20261221000100 } from "../../src/modules/first-data/migrations/Migration20261221000100"
import { ADMIN as LOGIN, CARD, eventually, ok } from "../support"
import { DAY, GRACE } from "../support/money"
import {
  ADMIN,
  agreeAndPay,
  change,
  eventsOf,
  goTo,
  HAWAII,
  installmentsOf,
  logIn,
  mark,
} from "./support"
import { money, NEW_CARD, OWN, readdress, store, subscribe } from "./support"

const typesOf = (schedule) => eventsOf(schedule).map(({ type }) => type)
const hears = (schedule, types) => eventually(() => expect(typesOf(schedule)).toEqual(types))

describe("a subscription's events", () => {
  test("come once each from two servers, and the docs' subscriber mails them", async () => {
    const customer = await store.newCustomer()
    const inAMonth = new Date(money.now().getTime() + 35 * DAY)
    const [year, month] = [inAMonth.getUTCFullYear(), inAMonth.getUTCMonth()]
    const card = {
      ...CARD,
      exp_month: ((month + 2) % 12) + 1,
      exp_year: year + Math.floor((month + 2) / 12),
    }
    const { order, schedule } = await subscribe({ customer }, card)
    await hears(schedule, ["started"])
    const other = await store.addServer()
    await store.sql("update notification_provider set channels = '{feed,email}'")
    const check = async (day, days?) => {
      await goTo(day, days)
      await other.connect({ url: other.url, publishableKey: other.publishableKey, admin: LOGIN })
      await Promise.all(
        [store, other].map(({ admin }) => ok(admin.post(`${ADMIN}/attention/check`))),
      )
    }

    await check(schedule.next_date, -8)
    expect(typesOf(schedule)).toEqual(["started"])
    await check(schedule.next_date, -7)
    await check(schedule.next_date)
    const [first] = await installmentsOf(schedule)
    await mark(first, "failed")
    const { order_id } = await mark(first, "paid")
    const told = ["started", "payment_due", "payment_failed", "payment_paid"]
    await hears(schedule, told)

    await store.configure({ payment_reminder_days: 0 })
    const lastDay = new Date(Date.UTC(card.exp_year, card.exp_month, 0)).toISOString().slice(0, 10)
    await check(lastDay, -31)
    expect(typesOf(schedule)).toEqual(told)
    await check(lastDay, -30)
    expect(await money.kinds(order)).toContain("card_expiring")
    await other.kill()
    const shopper = await logIn(customer)
    const { schedules } = await ok(shopper.get(OWN))
    expect(schedules).toMatchObject([
      { card_expiring: true, orders: [{ id: order_id }, { id: order.id }] },
    ])
    await ok(shopper.post(`${OWN}/${schedule.id}/card`, { first_data: { card: NEW_CARD } }))
    expect(await money.kinds(order)).not.toContain("card_expiring")
    await ok(shopper.post(`${OWN}/${schedule.id}/cancel`))
    await money.sweep(GRACE)
    await hears(schedule, [...told, "card_expiring", "changed", "ended"])

    const [, due, , paid, , changed] = eventsOf(schedule)
    expect(due).toMatchObject({
      customer: { id: customer.id, email: customer.email, first_name: "Jane" },
      order: { id: order.id, display_id: order.display_id },
      schedule: { title: "Coffee Club", card: { last4: "1111" }, items: [{ quantity: 1 }] },
      payment: { due_date: schedule.next_date, amount: "25.99" },
    })
    expect([paid.payment.order_id, changed.changes]).toEqual([order_id, ["card"]])
    await eventually(async () => {
      const sent = `select template from notification where "to" = $1 and channel = 'email'`
      const mails = (await store.sql(sent, [customer.email])).map(({ template }) => template)
      expect(mails.sort()).toEqual(
        typesOf(schedule)
          .map((type) => `subscription_${type}`)
          .sort(),
      )
    })
  }, 300_000)

  test("are none for a checkout that was rolled back", async () => {
    const cart = await store.newCart({ items: { "coffee-club": 1 } })
    money.failCompletions(true)
    expect((await agreeAndPay(cart)).status).toBe(500)
    money.failCompletions(false)
    await ok(agreeAndPay(cart))
    await money.sweep(GRACE)
    const rows = await store.sql(
      "select id from first_data_schedule where cart_id = $1 order by id",
      [cart.id],
    )
    expect(rows.map(typesOf)).toEqual([[], ["started"]])
  })

  test("begin with the upgrade, for a subscription that an earlier version stored", async () => {
    const [running, ended] = [await subscribe(), await subscribe()]
    const { order, schedule } = running
    await ok(store.admin.post(`${ADMIN}/schedules/${ended.schedule.id}/cancel`))
    await goTo(schedule.next_date)
    const changed = await ok(change(schedule, { first_data: { card: NEW_CARD } }))
    await mark((await installmentsOf(schedule))[0], "paid")
    await eventually(() => expect(typesOf(schedule)).toContain("payment_paid"))
    const [before, endedBefore] = [typesOf(schedule), typesOf(ended.schedule)]

    // That version did not look at a new address.
    await store.sql(
      `update order_address set city = $2, province = $3, postal_code = $4
       where id = (select shipping_address_id from "order" where id = $1)`,
      [order.id, HAWAII.city, HAWAII.province, HAWAII.postal_code],
    )
    const statements = []
    const migration = Object.create(Migration20261221000100.prototype)
    migration.addSql = (sql) => statements.push(sql)
    await migration.down()
    await migration.up()
    await store.sql(statements.join(""))
    await store.sql(
      "update first_data_transaction set review_at = created_at where schedule_id = any($1)",
      [[schedule.id, ended.schedule.id]],
    )
    await money.sweep()
    expect(await money.entries(order)).toContainEqual(
      expect.objectContaining({ kind: "schedule_repriced", amount: "33.00" }),
    )
    expect([typesOf(schedule), typesOf(ended.schedule)]).toEqual([before, endedBefore])

    await readdress(order, { shipping_address: { ...HAWAII, address_1: "2 Palm St" } })
    await goTo(changed.schedule.next_date, -1)
    await money.sweep()
    await hears(schedule, [...before, "changed", "payment_due"])
  })
})
