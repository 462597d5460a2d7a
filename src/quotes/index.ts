export { typedAddressOf, PLACE_FIELDS, taxPlace, taxPlaceName } from "./address"
export type { MedusaAddress } from "./address"
export { within } from "./deadline"
export { carrierOf, convertWeight, parcelItemOf, WEIGHED_FIELDS } from "./parcel"
export type { ParcelItem, WeighedLine } from "./parcel"
export { previewFromGateway, previewFromRules, type Preview } from "./preview"
export { isProblemCode, noShippingRate, TOTAL_CHANGED } from "./problems"
export { SHIPPING_PROVIDER_ID, TAX_PROVIDER_ID } from "./provider-ids"
export {
  noteProviderCall,
  readFreshProviderUse,
  readProviderUse,
  type ProviderUse,
} from "./provider-use"
export { quotesOf, type QuoteServices } from "./quotes"
export { connectForCart, priceAhead } from "./shipping-ahead"
export { applyTaxChanges, readTotal, requireRightTax, retaxPlacedOrder } from "./tax/apply"
export { reversed, writeTaxLines } from "./tax/apply"
export { readTaxDifference, type TaxDifference } from "./tax/difference"
export { combined } from "./tax/merchant-rates"
export { findOwner, readSale, TAX_FIELDS, withGiftCards, withHandovers } from "./tax/read-sale"
export { readReaddressed, reviewReaddressed } from "./tax/readdressed"
export { readTaxedCountries } from "./tax/review"
export { reviewTax, type TaxChange, type TaxReview, type TaxSubject } from "./tax/review"
export { untaxed, type Sale, type SaleItem, type SaleMethod, type TaxLine } from "./tax/sale"
export { ABROAD_LINE_ID, SaleTax } from "./tax/sale-tax"
export { taxServicesOf, type TaxServices } from "./tax/services"
export { readTaxedCustomer, taxableOf, taxContextOf } from "./tax/tax-module"
