import fc from "fast-check"
import { orderDetails } from "../../src/backends/global-gateway/order-details"
import { toCents } from "../../src/framework"
import { DEFAULT_SETTINGS } from "../../src/modules/first-data/settings/schema"

function detailsOf(lines, { discount = 0, rate = 0, shipping = 0, giftCard = 0 } = {}) {
  const goods = lines.reduce((sum, [price, quantity]) => sum + price * quantity, 0) * (1 - discount)
  const tax = goods * rate
  const purchase = {
    ...{ item_total: goods + tax, item_tax_total: tax, tax_total: tax },
    ...{ shipping_total: shipping, shipping_tax_total: 0 },
    items: lines.map(([unit_price, quantity], at) => ({
      id: `line_${at}`,
      title: "Mug",
      unit_price,
      quantity,
    })),
  }
  const amount = toCents(Math.max(0.01, goods + tax + shipping - giftCard))
  return { amount, ...orderDetails(purchase, amount, DEFAULT_SETTINGS) }
}

test("more than 20 lines go without items, and a gift card without the breakdown", () => {
  expect(detailsOf(Array(20).fill([1, 1])).items).toHaveLength(20)
  expect(detailsOf(Array(21).fill([1, 1]))).toMatchObject({
    items: undefined,
    breakdown: { subtotal: "21.00" },
  })
  expect(detailsOf([[10, 1]], { giftCard: 4 }).breakdown).toBeUndefined()
})

test("whatever is sent adds up", () => {
  const price = fc.integer({ min: 1, max: 99_999 }).chain((n) => fc.constantFrom(n / 100, n / 1000))
  const lines = fc.array(fc.tuple(price, fc.constantFrom(1, 2, 7, 0.5)), {
    minLength: 1,
    maxLength: 25,
  })
  const extras = fc.record({
    discount: fc.constantFrom(0, 0, 0.1, 1 / 3),
    rate: fc.constantFrom(0, 0.0825, 0.08875),
    shipping: fc.constantFrom(0, 6.5, 6.505),
    giftCard: fc.constantFrom(0, 0, 0.01, 25),
  })
  let withItems = 0
  fc.assert(
    fc.property(lines, extras, (...cart) => {
      const { amount, breakdown, items } = detailsOf(...cart)
      if (breakdown)
        expect(Object.values(breakdown).reduce((sum, part) => sum + toCents(part), 0)).toBe(amount)
      if (!items) return
      withItems++
      expect(items.reduce((sum, item) => sum + toCents(item.price) * item.quantity, 0)).toBe(
        toCents(breakdown.subtotal),
      )
    }),
    { seed: 1, numRuns: 400 },
  )
  expect(withItems).toBeGreaterThan(0)
})
