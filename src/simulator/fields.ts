import type { Entity } from "./request"

type Lengths = Partial<Record<string, number>>

/** Fields whose form is checked where they are read, each with an error of its own. */
const anyLength = (names: string): Lengths =>
  Object.fromEntries(names.split(" ").map((name) => [name, Infinity]))

const ADDRESS: Lengths = {
  name: 96,
  address1: 96,
  address2: 96,
  city: 96,
  state: 96,
  country: 2,
  phone: 32,
  email: 64,
  ...anyLength("zip"),
}

/**
 * Every field and its longest value, from section 3 of the gateway's manual. The vendor's own
 * clients also send `appname`, `esdtype` and `softfile`.
 */
export const FIELDS: Record<Entity | "item" | "option", Lengths> = {
  merchantinfo: anyLength("configfile keyfile host port appname"),
  orderoptions: { result: 15, ...anyLength("ordertype") },
  transactiondetails: {
    transactionorigin: 10,
    oid: 100,
    taxexempt: 1,
    ponumber: 128,
    invoice_number: 48,
    terminaltype: 32,
    ip: 254,
    reference_number: 128,
    tdate: 32,
    ...anyLength("recurring"),
  },
  payment: anyLength("subtotal tax vattax shipping chargetotal"),
  creditcard: {
    cardnumber: 48,
    cvmvalue: 4,
    cavv: 28,
    eci: 2,
    xid: 28,
    ...anyLength("cardexpmonth cardexpyear track cvmindicator"),
  },
  telecheck: {
    bankname: 40,
    bankstate: 96,
    dl: 24,
    dlstate: 96,
    ssn: 24,
    void: 1,
    ...anyLength("account routing checknumber accounttype"),
  },
  billing: { ...ADDRESS, company: 96, fax: 32, addrnum: 96, userid: 32 },
  shipping: { ...ADDRESS, ...anyLength("weight items carrier total") },
  periodic: { comments: 100, ...anyLength("action installments threshold periodicity startdate") },
  notes: { comments: 1024, referred: 128 },
  item: { id: 128, description: 128, ...anyLength("price quantity serial esdtype softfile") },
  option: { name: 128, value: 128 },
}
