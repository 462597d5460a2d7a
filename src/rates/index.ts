export { formatFulltax, formatShippingFile } from "./format"
export { parseFulltax, taxOn, taxRate, type TaxRate, type TaxRules } from "./fulltax"
export { parseShippingFile, type ShippingRules, type Zone } from "./shipping-file"
export {
  carriersOf,
  priceShipping,
  type Shipment,
  type ShippingPrice,
  type ShippingReadings,
} from "./shipping-price"
export { decodeText, MAX_RULE_FILE_BYTES, type Parsed, type RuleProblem as Problem } from "./text"
