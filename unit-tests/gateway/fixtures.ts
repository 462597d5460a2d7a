export const YEAR = new Date().getUTCFullYear() + 3

export const card = { number: "4111111111111111", expMonth: 3, expYear: YEAR, code: "123" }

export const payment = { orderId: "a1", amount: "12.99", card }

export const check = {
  routing: "123456780",
  account: "5550012345",
  accountType: "pc",
  bankName: "Example Bank",
  bankState: "TX",
  licenseNumber: "D7654321",
  licenseState: "TX",
}

export const billing = {
  name: "Pat Example",
  address1: "12 Elm Street",
  city: "Austin",
  state: "TX",
  zip: "78701",
  country: "US",
  phone: "5125550100",
  email: "pat@example.com",
}

export const schedule = {
  installments: 3,
  every: { count: 1, unit: "month" },
  startDate: "immediate",
}

/** A reply in the gateway's shape: every usual tag is there, empty unless given. */
export function reply(fields) {
  const usual = [
    "csp",
    "time",
    "ref",
    "error",
    "ordernum",
    "message",
    "code",
    "tdate",
    "authresponse",
    "approved",
    "avs",
  ]
  return Object.entries({ ...Object.fromEntries(usual.map((name) => [name, ""])), ...fields })
    .map(([name, value]) => `<r_${name}>${value}</r_${name}>`)
    .join("")
}

export const APPROVED = reply({
  ref: "0007001002",
  ordernum: "a1",
  message: "APPROVED",
  code: "0A42170007001002:YYYM:100020003000:",
  tdate: "1800000000",
  approved: "APPROVED",
  avs: "YYYM",
})
