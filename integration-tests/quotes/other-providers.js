// Loaded into a server before Medusa. It makes the manual provider a live-rate carrier and the
// system's tax provider a witness, gives both hook contexts, and keeps what each was last given.
const flows = require("@medusajs/medusa/core-flows")
const { StepResponse } = require("@medusajs/framework/workflows-sdk")
const [Carrier] = require("@medusajs/medusa/fulfillment-manual").default.services
const path = require("node:path")
const { SystemTaxProvider } = require(
  path.join(path.dirname(require.resolve("@medusajs/tax")), "providers"),
)

const given = (globalThis.givenToNeighbors = {})

Object.assign(Carrier.prototype, {
  canCalculate: async () => true,
  async calculatePrice(optionData, data, context) {
    given.carrier = { optionData, data, context }
    const pieces = context.items.reduce((sum, item) => sum + item.quantity, 0)
    const calculated_amount = context.from_location.address.postal_code ? 3 * pieces : 0
    return { calculated_amount, is_calculated_price_tax_inclusive: false }
  },
})

const { getTaxLines } = SystemTaxProvider.prototype
SystemTaxProvider.prototype.getTaxLines = function (items, shipping, context) {
  if (items.length) given.tax = { items, context }
  return getTaxLines.call(this, items, shipping, context)
}

flows.listShippingOptionsForCartWithPricingWorkflow.hooks.setCalculatedShippingPricingContext(
  ({ input }) => new StepResponse({ account: `account of ${input.cart_id}` }),
)
flows.updateTaxLinesWorkflow.hooks.setTaxLineContext(
  ({ cart, items }) => new StepResponse({ cart_id: cart.id, lines: items.length }),
)
