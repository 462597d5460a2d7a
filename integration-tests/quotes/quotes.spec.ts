import { useStore } from "../support"
import { describeCarts } from "./carts"
import { describeOrders } from "./orders"
import { describeOutages } from "./outages"
import { startAfresh } from "./support"
import { describeTaxedAddresses } from "./taxed-address"
import { describeTaxProperty } from "./tax-property"

// The suites share one store, to start Medusa once.
const store = useStore()
beforeEach(() => startAfresh(store))

describeCarts(store)
describeTaxedAddresses(store)
describeTaxProperty(store)
describeOrders(store)
describeOutages(store)
