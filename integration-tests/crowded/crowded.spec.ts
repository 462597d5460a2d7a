// One store for all of these, in this order: it takes long to start, and ends without the plugin.
import { describeWithRedis } from "../support"
import { giftCards } from "./gift-cards"
import { leaving } from "./leaving"
import { otherNeighbours, stripeWithOurTax } from "./neighbours"
import { addNeighbours, store } from "./support"

describeWithRedis("a crowded store", () => {
  beforeAll(async () => {
    await store.open()
    await addNeighbours()
  }, 600_000)
  beforeEach(() => store.simulator.reset())
  afterAll(() => store.close())

  describe("gift cards and store credit", giftCards)
  describe("Stripe with our tax", stripeWithOurTax)
  describe("a carrier, a worker and Redis", otherNeighbours)
  describe("after the plugin is removed", leaving)
})
