import { MathBN } from "@medusajs/framework/utils"
import fc from "fast-check"
import { ADDRESS, ok, type Json } from "../support"
import { addItem, gatewayOf, PLACES, setQuantity, useQuoteStore } from "./support"

const ADDRESSES = [
  { state: "TX", zip: "78701" },
  { state: "NY", zip: "10001" },
  { state: "FL", zip: "33101" },
  { state: "UT", zip: "84060" },
  { state: "UT", zip: "84003" },
  { state: "AK", zip: "99501" },
]
const SHIPPING_TAXED = ["NY", "UT"]
const [DOWN, HALF_UP, UP] = [1, 4, 0] as const

const address = fc.constantFrom(...ADDRESSES)
const handle = fc.constantFrom("filters", "mug", "beans", "kettle", "espresso-machine", "guide")
const quantity = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 999 }))
const change = fc.oneof(
  fc.record({ add: handle, quantity }),
  fc.record({ line: fc.nat(), quantity }),
  fc.record({ line: fc.nat(), quantity: fc.constant(0) }),
  fc.record({ promos: fc.subarray(["SAVE10", "LESS7"], { minLength: 1 }) }),
  fc.record({ promos: fc.constant([]) }),
  fc.record({ moveTo: address }),
  fc.record({ shipping: fc.constantFrom("Ground", "Overnight") }),
)

describe("generated carts", () => {
  const store = useQuoteStore()

  const fields = ({ state, zip }: Json) => ({ province: state, postal_code: zip })

  async function apply(cart: Json, change: Json): Promise<Json> {
    if (change.shipping) return store.chooseShipping(cart, change.shipping)
    if (change.add) await ok(addItem(store, cart, change.add, change.quantity))
    else if (change.moveTo) {
      const address = { ...ADDRESS, ...fields(change.moveTo) }
      const addresses = { shipping_address: address, billing_address: address }
      await ok(store.shopper.post(`/store/carts/${cart.id}`, addresses))
    } else if (change.promos) {
      await ok(store.shopper.post(`/store/carts/${cart.id}`, { promo_codes: change.promos }))
    } else if (cart.items.length) {
      await ok(
        setQuantity(store, cart, change.quantity, cart.items[change.line % cart.items.length]),
      )
    }
    return store.cart(cart.id)
  }

  async function expectCalctax(cart: Json): Promise<void> {
    const { province: state, postal_code: zip } = cart.shipping_address
    const shipping = SHIPPING_TAXED.includes(state) ? cart.shipping_subtotal : 0
    const discounts = cart.items.flatMap((item: Json) => item.adjustments)
    const discount = MathBN.sum(0, ...discounts.map(({ amount }: Json) => amount))
    // JSON has rounded each share of a discount, so their sum is only good to so many places.
    const taxable = MathBN.sum(cart.item_subtotal, shipping).minus(discount).decimalPlaces(8)

    // A percentage off can leave a fraction of a cent, and Calctax takes whole cents only.
    const subtotals = new Set([DOWN, UP].map((mode) => taxable.toFixed(2, mode)))
    const taxes = [...subtotals].map(async (subtotal) =>
      Number(subtotal) ? (await gatewayOf(store).calcTax({ subtotal, state, zip })).tax : "0.00",
    )
    expect(await Promise.all(taxes)).toContain(MathBN.convert(cart.tax_total).toFixed(2, HALF_UP))
  }

  describe("the cart's tax, rounded", () => {
    it("keeps the true rate when a 99-cent cart grows", async () => {
      const cart = await store.newCart({ items: { filters: 1 }, address: PLACES.manhattan })
      expect((await ok(setQuantity(store, cart, 10_000))).cart.tax_total).toBe(878.625)
    })

    it("equals Calctax on its taxable amount after any change", async () => {
      await store.configure({ shipping_taxed_states: SHIPPING_TAXED })
      await ok(
        store.admin.post("/admin/promotions", {
          code: "LESS7",
          type: "standard",
          status: "active",
          application_method: {
            type: "fixed",
            target_type: "order",
            allocation: "across",
            value: 7,
            currency_code: "usd",
          },
        }),
      )
      const changes = fc.array(change, { minLength: 6, maxLength: 6 })
      await fc.assert(
        fc.asyncProperty(address, handle, changes, async (start, first, changes) => {
          const items = { [first]: 1 }
          let cart = await store.newCart({ items, address: fields(start), provider: null })
          await expectCalctax(cart)
          for (const change of changes) await expectCalctax((cart = await apply(cart, change)))
        }),
        { seed: 8875, numRuns: 10, endOnFailure: true },
      )
    }, 300_000)
  })
})
