import { eventually, useStore } from "../support"
import { describeCarts } from "./carts"
import { describeOrders } from "./orders"
import { describeOutages } from "./outages"
import { startAfresh } from "./support"
import { describeTaxedAddresses } from "./taxed-address"
import { describeTaxProperty } from "./tax-property"

const start = new Date()
// The suites share one store, to start Medusa once.
const store = useStore()
beforeEach(() => startAfresh(store))

describeCarts(store)
describeTaxedAddresses(store)
describeTaxProperty(store)
describeOrders(store)
describeOutages(store)

// Here, because this store runs jobs and has by now been up for over a minute.
test("the scheduled check runs by itself", async () => {
  const sinceStart = "select checked_until > $1 as has_run from first_data_settings"
  const hasRun = async () =>
    expect(await store.sql(sinceStart, [start])).toEqual([{ has_run: true }])
  await eventually(hasRun, 70_000)
})
