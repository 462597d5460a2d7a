export const SHIPPING_PROVIDER_ID = "first-data_calcshipping"
export const TAX_PROVIDER_ID = "tp_first-data_calctax"
