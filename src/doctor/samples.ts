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
