import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { Client } from "../http/client"
import { fillCart, readCatalog } from "./cart"
import { checkOut } from "./checkout"
import { movableClock } from "./clock"
import { PAST_ORDERS, type PastOrder } from "./orders"
import { takeStep } from "./steps"

const DAY_MS = 86_400_000
const MINUTE_MS = 60_000

/**
 * Plays the past weeks through the real providers and the simulator, with both clocks turned back.
 * So the gateway's books, the ledger and Medusa agree as they would in a store.
 */
export async function playHistory(container: MedusaContainer, controlUrl: string): Promise<void> {
  const simulator = new Client(controlUrl)
  const [user] = await container.resolve(Modules.USER).listUsers()
  const catalog = await readCatalog(container)
  const merchant = { container, catalog, simulator, userId: user!.id }
  const orderIds = new Map<PastOrder, string | undefined>()

  const events = PAST_ORDERS.flatMap((order) => [
    {
      daysAgo: order.daysAgo,
      async play() {
        const cartId = await fillCart(container, catalog, order)
        orderIds.set(order, await checkOut(container, cartId, order))
      },
    },
    ...(order.then ?? []).map((step, day) => ({
      daysAgo: order.daysAgo - day - 1,
      play: () => takeStep(merchant, orderIds.get(order)!, step),
    })),
  ]).sort((a, b) => b.daysAgo - a.daysAgo)

  const today = Date.now()
  const clock = movableClock(simulator)
  try {
    for (const [index, { daysAgo, play }] of events.entries()) {
      // Each a little later in the day than the one before.
      await clock.set(today - daysAgo * DAY_MS - (events.length - index) * 7 * MINUTE_MS)
      await play()
    }
  } finally {
    await clock.restore()
  }
}
