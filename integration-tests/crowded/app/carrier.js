// Prices a parcel as public carriers' providers do: from the warehouse's address and the weight.
const utils = require("@medusajs/framework/utils")

const BASE_DOLLARS = 5
const DOLLARS_PER_KILOGRAM = 2

class Carrier extends utils.AbstractFulfillmentProviderService {
  static identifier = "carrier"

  getFulfillmentOptions = async () => [{ id: "parcel" }]
  validateOption = async () => true
  canCalculate = async () => true
  validateFulfillmentData = async (_option, data) => data ?? {}
  createFulfillment = async (data) => ({ data, labels: [] })
  cancelFulfillment = async () => ({})

  async calculatePrice(_option, _data, { from_location, shipping_address, items }) {
    if (!from_location?.address?.postal_code) throw new Error("The carrier needs an origin.")
    if (!shipping_address?.country_code) throw new Error("The carrier needs a destination.")
    const grams = items.reduce((sum, item) => sum + item.variant.weight * item.quantity, 0)
    return {
      calculated_amount: BASE_DOLLARS + DOLLARS_PER_KILOGRAM * Math.ceil(grams / 1000),
      is_calculated_price_tax_inclusive: false,
    }
  }
}

module.exports = utils.ModuleProvider(utils.Modules.FULFILLMENT, { services: [Carrier] })
