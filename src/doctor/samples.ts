// Test values only: the doctor never asks for a real card or bank account.
import type { BillingAddress, CardInput, CheckInput } from "../gateway"

export const CARD: CardInput = {
  number: "4111111111111111",
  expMonth: 12,
  expYear: new Date().getFullYear() + 3,
  code: "123",
}

export const ADDRESS = {
  name: "Test Shopper",
  address1: "123 Main St",
  city: "Austin",
  state: "TX",
  zip: "78701",
  country: "US",
} satisfies BillingAddress

export const MILITARY_ADDRESS = {
  ...ADDRESS,
  address1: "PSC 123 Box 456",
  city: "APO",
  state: "AE",
  zip: "09012",
}
export const TERRITORY_ADDRESS = { ...ADDRESS, city: "San Juan", state: "PR", zip: "00901" }

export const PARCEL = { country: "US", state: "TX", carrier: 1, weight: 1, items: 1 }

/** Only a check carries an email address, which makes the gateway mail a receipt. */
export const CHECK_ADDRESS = { ...ADDRESS, phone: "5125550100", email: "doctor@example.com" }

export const CHECK: CheckInput = {
  routing: "123456780",
  account: "24681357",
  accountType: "personal_checking",
  bankName: "Test Bank",
  bankState: "TX",
  licenseNumber: "T9753102",
  licenseState: "TX",
}
