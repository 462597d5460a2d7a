import { inspect } from "node:util"
import fc from "fast-check"
import { XMLValidator } from "fast-xml-parser"
import {
  cents,
  dollars,
  GatewayInputError,
  MAX_ITEMS,
  parseCard,
  parseCheck,
} from "../../src/gateway"
import { billing, card, check, payment, schedule, YEAR } from "./fixtures"
import { useGateway } from "./test-gateway"

const loopback = useGateway()

async function sent(method, request) {
  await loopback.client[method](request)
  return loopback.gateway.lastOrder()
}

const creditcard = {
  cardnumber: card.number,
  cardexpmonth: "03",
  cardexpyear: String(YEAR % 100),
  cvmvalue: "123",
  cvmindicator: "provided",
}
const item = { id: "cali_01J8-X", price: "12.99", quantity: 1 }

describe("order types", () => {
  it("writes a Sale with nothing empty in it", async () => {
    await loopback.client.sale({
      ...payment,
      billing: { name: "", city: null },
      shipping: null,
      items: [],
      comments: " ",
    })
    expect(loopback.gateway.requests[0].xml).toBe(
      "<order><merchantinfo><configfile>1234567</configfile></merchantinfo>" +
        "<orderoptions><ordertype>SALE</ordertype><result>LIVE</result></orderoptions>" +
        "<transactiondetails><oid>a1</oid><transactionorigin>ECI</transactionorigin></transactiondetails>" +
        "<payment><chargetotal>12.99</chargetotal></payment>" +
        "<creditcard><cardnumber>4111111111111111</cardnumber><cardexpmonth>03</cardexpmonth>" +
        `<cardexpyear>${YEAR % 100}</cardexpyear><cvmvalue>123</cvmvalue><cvmindicator>provided</cvmindicator></creditcard></order>`,
    )
  })

  const known = { orderId: "a1", amount: "5" }
  const five = { payment: { chargetotal: "5.00" }, transactiondetails: { oid: "a1" } }
  const viaWeb = { transactiondetails: { oid: "a1", transactionorigin: "ECI" } }
  const periodic = { installments: "3", periodicity: "m1", startdate: "immediate" }

  it.each([
    ["preauth", { ...known, card: parseCard(card) }, "PREAUTH", { ...five, ...viaWeb, creditcard }],
    [
      "validateCard",
      { orderId: "a1", card },
      "SALE",
      { ...viaWeb, payment: { chargetotal: "0.00" }, creditcard },
    ],
    ["postauth", known, "POSTAUTH", five],
    [
      "forcedTicket",
      { amount: 5, card, referenceNumber: "12 34A6" },
      "POSTAUTH",
      { ...five, creditcard, transactiondetails: { reference_number: "NEW1234A6" } },
    ],
    [
      "void",
      { orderId: "a1", tdate: "1800000000" },
      "VOID",
      { transactiondetails: { oid: "a1", tdate: "1800000000" } },
    ],
    ["void", { ...known, tdate: "Fri Jan 15 08:00:00 2027" }, "VOID", five],
    ["credit", known, "CREDIT", five],
    ["credit", { amount: 5, card }, "CREDIT", { payment: five.payment, creditcard }],
    ["checkVoid", known, "VOID", { ...five, telecheck: { void: "1" } }],
    [
      "periodicSubmit",
      { ...known, card, schedule },
      "SALE",
      { ...five, creditcard, periodic: { action: "SUBMIT", ...periodic } },
    ],
    [
      "periodicCancel",
      { ...known, schedule },
      "SALE",
      { ...five, periodic: { action: "CANCEL", ...periodic } },
    ],
    [
      "periodicModify",
      {
        ...known,
        card,
        schedule: {
          installments: -1,
          every: { count: 14, unit: "day" },
          startDate: "2032-02-29",
          retries: 2,
          comments: "Tea",
        },
      },
      "SALE",
      {
        ...five,
        creditcard,
        periodic: {
          action: "MODIFY",
          installments: "-1",
          periodicity: "d14",
          startdate: "20320229",
          threshold: "2",
          comments: "Tea",
        },
      },
    ],
    [
      "calcShipping",
      { state: "Texas", zip: "78701-1234", carrier: 1, weight: 2, items: 3, total: 15 },
      "CALCSHIPPING",
      {
        shipping: {
          state: "TX",
          zip: "78701",
          country: "US",
          carrier: "1",
          weight: "2.00",
          items: "3",
          total: "15.00",
        },
      },
    ],
    [
      "calcShipping",
      { country: "ca", state: "ca-on", zip: "K1A 0B1", weight: 0.1 + 0.2, total: 0 },
      "CALCSHIPPING",
      { shipping: { country: "CA", weight: "0.30" } },
    ],
    [
      "calcTax",
      { subtotal: "26.99", state: "us-ca", zip: "91504" },
      "CALCTAX",
      { payment: { subtotal: "26.99" }, shipping: { state: "CA", zip: "91504", total: "26.99" } },
    ],
  ])("writes %s (%#)", async (method, request, ordertype, entities) => {
    const { merchantinfo, orderoptions, ...rest } = await sent(method, request)
    expect(orderoptions).toEqual({
      ordertype,
      result: method.startsWith("calc") ? undefined : "LIVE",
    })
    expect(rest).toEqual(entities)
  })

  it("writes a check", async () => {
    const bank = parseCheck({ ...check, checkNumber: "0042", ssn: "900-00-0001" })
    expect(
      await sent("checkSale", { ...known, check: bank, billing, origin: "telephone" }),
    ).toMatchObject({
      orderoptions: { ordertype: "SALE" },
      transactiondetails: { transactionorigin: "TELEPHONE" },
      telecheck: {
        routing: "123456780",
        account: "5550012345",
        accounttype: "pc",
        checknumber: "0042",
        bankname: "Example Bank",
        bankstate: "TX",
        dl: "D7654321",
        dlstate: "TX",
        ssn: "900000001",
      },
      billing: { ...billing, addrnum: "12" },
    })
  })

  it.each(["good", "decline", "duplicate"])("asks for the %s mode", async (mode) => {
    await loopback.gateway.client({ mode }).sale(payment)
    expect(loopback.gateway.lastOrder().orderoptions.result).toBe(mode.toUpperCase())
  })
})

describe("fields", () => {
  it("sends every optional field under the manual's name", async () => {
    const secure = { cavv: `${"A".repeat(27)}=`, eci: "05", xid: `${"b+".repeat(13)}/=` }
    const order = await sent("sale", {
      ...payment,
      card: { ...card, ...secure },
      breakdown: { subtotal: "10", tax: 0.99, vatTax: "0", shipping: "2.0" },
      billing: {
        company: "Acme",
        address2: "Suite 2",
        fax: "512 555 0101",
        addressNumber: "7",
        userId: "cus_1",
      },
      shipping: { ...billing, weight: 1.25, items: 2, carrier: 1, total: 10 },
      items: [
        {
          id: "A-1",
          description: "Shirt",
          price: 5,
          quantity: 2,
          serial: "007",
          options: [
            { name: "Size", value: "XL" },
            { name: "Color", value: "" },
          ],
        },
      ],
      ip: "::ffff:192.0.2.7",
      origin: "retail",
      terminalType: "pos",
      poNumber: "12A-G4",
      invoiceNumber: "99",
      taxExempt: false,
      recurring: true,
      comments: "Gift",
      referred: "newsletter",
    })
    expect(order).toMatchObject({
      payment: {
        subtotal: "10.00",
        tax: "0.99",
        vattax: "0.00",
        shipping: "2.00",
        chargetotal: "12.99",
      },
      creditcard: secure,
      billing: {
        company: "Acme",
        address2: "Suite 2",
        fax: "5125550101",
        addrnum: "7",
        userid: "cus_1",
      },
      shipping: { ...billing, weight: "1.25", items: "2", carrier: "1", total: "10.00" },
      items: {
        item: {
          id: "A-1",
          description: "Shirt",
          price: "5.00",
          quantity: "2",
          serial: "007",
          options: { option: { name: "Size", value: "XL" } },
        },
      },
      transactiondetails: {
        ip: "192.0.2.7",
        transactionorigin: "RETAIL",
        terminaltype: "POS",
        ponumber: "12A-G4",
        invoice_number: "99",
        taxexempt: "N",
        recurring: "Yes",
      },
      notes: { comments: "Gift", referred: "newsletter" },
    })
  })

  it("sends a swiped card as its track", async () => {
    const track = `;${card.number}=${YEAR % 100}031010000?`
    expect((await sent("sale", { ...payment, card: { track } })).creditcard).toEqual({
      track,
      cvmindicator: "not_provided",
    })
  })

  it("sends tax alone, for a purchasing card", async () => {
    expect((await sent("sale", { ...payment, breakdown: { tax: "0.32" } })).payment).toEqual({
      tax: "0.32",
      chargetotal: "12.99",
    })
  })

  it("takes the subtotal from the items when it is left out", async () => {
    const order = await sent("sale", {
      ...payment,
      amount: 14,
      breakdown: { shipping: 1.01 },
      items: [item],
    })
    expect(order.payment).toEqual({ subtotal: "12.99", shipping: "1.01", chargetotal: "14.00" })
  })

  it.each([
    [
      { name: "Zoë Müller & Søn", city: "Москва" },
      { name: "Zoe Muller & Son", city: "Moskva" },
    ],
    [{ name: "</name><zip>1</zip>\r\n\0x" }, { name: "</name><zip>1</zip> x" }],
    [{ company: "a".repeat(5000) }, { company: "a".repeat(96) }],
    [{ address1: "PO Box ４２" }, { address1: "PO Box 42", addrnum: "42" }],
    [
      { state: "new york", zip: "100011234", country: "USA" },
      { state: "NY", zip: "10001", country: "US" },
    ],
    [{ state: "Atlantis", zip: "123", country: "us" }, { country: "US" }],
    [
      { state: "ca-on", zip: "K1A 0B1", country: "ca" },
      { state: "ON", zip: "K1A0B1", country: "CA" },
    ],
    [{ zip: "SW1A 1AA", country: "uk" }, { country: "GB" }],
    [{ state: "Bayern", zip: "80331" }, { zip: "80331" }],
    [
      { city: "Austin", zip: "٧٨٧٠١", country: "us" },
      { city: "Austin", state: "TX", zip: "78701", country: "US" },
    ],
    [
      { state: "Armed Forces Europe", zip: "09012-1234", country: "us" },
      { state: "AE", zip: "09012", country: "US" },
    ],
    [
      { city: "APO", zip: "09012", country: "de" },
      { city: "APO", state: "AE", zip: "09012", country: "US" },
    ],
    [
      { state: "us-pr", zip: "00901", country: "us" },
      { state: "PR", zip: "00901", country: "US" },
    ],
    [
      { city: "Ponce", zip: "00716-1234", country: "pr" },
      { city: "Ponce", state: "PR", zip: "00716", country: "PR" },
    ],
    [{ address2: "१२ Elm Street" }, { address1: "12 Elm Street", addrnum: "12" }],
    [
      { state: "Skåne", zip: "211 19", country: "se" },
      { state: "Skane", zip: "21119", country: "SE" },
    ],
    [{ phone: "+1 (512) 555-0100 ext. 4", fax: "none" }, { phone: "15125550100" }],
    [{ phone: "(512) 555-0100 (ext. 4)" }, { phone: "5125550100" }],
    [{ phone: "512.555.0100 - x4" }, { phone: "5125550100" }],
    [{ address1: "12½ Elm Street" }, { address1: "12 1/2 Elm Street", addrnum: "12" }],
    [{ email: "zoë@example.com", name: { odd: true } }, undefined],
    [{ email: `${"a".repeat(60)}@example.com` }, undefined],
  ])("fits an address as people type it (%#)", async (typed, fitted) => {
    expect((await sent("sale", { ...payment, billing: typed })).billing).toEqual(fitted)
  })

  it("escapes apostrophes", async () => {
    await loopback.client.sale({ ...payment, billing: { name: "O'Brien D’Arcy" } })
    expect(loopback.gateway.requests[0].xml).toContain("<name>O&apos;Brien D&apos;Arcy</name>")
  })

  it.each(["٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹", "०१२३४५६७८९", "๐๑๒๓๔๕๖๗๘๙", "０１２３４５６７８９"])(
    "reads the digits %s in every numeric field",
    async (digits) => {
      const typed = (request) =>
        JSON.parse(JSON.stringify(request), (_, value) =>
          typeof value === "object"
            ? value
            : String(value).replace(/\d/g, (digit) => digits[digit]),
        )
      const { email, ...address } = billing
      const dated = { ...schedule, startDate: "2032-02-29", retries: 2 }
      for (const [method, request, fixed] of [
        [
          "periodicSubmit",
          { amount: 12.99, card: { ...card, eci: "05" }, billing: address, schedule: dated },
        ],
        [
          "checkSale",
          { amount: 5, check: { ...check, checkNumber: 42, ssn: "900000001" } },
          { billing: { ...address, email } },
        ],
        [
          "calcShipping",
          { state: "TX", zip: "78701", carrier: 1, weight: 2.5, items: 3, total: 15 },
        ],
      ]) {
        const expected = await sent(method, { ...request, ...fixed })
        expect(await sent(method, { ...typed(request), ...fixed })).toEqual(expected)
      }
    },
  )

  it.each([
    [{ state: "Puerto Rico" }, { country: "PR" }],
    [
      { state: "ae", zip: "09012" },
      { country: "US", state: "AE", zip: "09012" },
    ],
    [{ zip: "78701" }, { country: "US", state: "TX", zip: "78701" }],
  ])("asks for shipping to %j as a shipping file names it", async (query, shipping) => {
    expect((await sent("calcShipping", query)).shipping).toEqual(shipping)
  })

  it("takes a check from a territory, whose shipping address must be in the US", async () => {
    const address = { ...billing, state: "", zip: "00901-1234", country: "pr" }
    expect(
      await sent("checkSale", { amount: 5, check, billing: address, shipping: address }),
    ).toMatchObject({
      billing: { state: "PR", zip: "00901", country: "PR" },
      shipping: { state: "PR", zip: "00901", country: "US" },
    })
  })

  it.each(["2001:db8::1", "unknown"])("leaves out the IP address %s", async (ip) => {
    expect((await sent("sale", { ...payment, ip })).transactiondetails.ip).toBeUndefined()
  })

  it("sends well-formed ASCII and the exact amount, whatever the shopper typed", async () => {
    const text = fc.oneof(
      fc.string({ unit: "binary", maxLength: 200 }),
      fc.string({ unit: fc.constantFrom("<", ">", "&", "]]>", "<!--", "＜", "'") }),
    )
    const address = fc.dictionary(fc.constantFrom(...Object.keys(billing)), text)
    const property = fc.asyncProperty(
      address,
      text,
      fc.integer({ min: 1, max: 2 ** 40 }),
      async (typed, words, whole) => {
        const order = await sent("sale", {
          ...payment,
          amount: whole / 100,
          billing: typed,
          shipping: typed,
          ip: words,
          comments: words,
        })
        const { xml } = loopback.gateway.requests.at(-1)
        expect(xml).toMatch(/^[ -~]+$/)
        expect(XMLValidator.validate(xml)).toBe(true)
        expect(order.payment).toEqual({ chargetotal: dollars(cents(whole)) })
        expect(Object.values(order.billing ?? {}).every((value) => value.length <= 96)).toBe(true)
      },
    )
    await fc.assert(property, { seed: 1129, numRuns: 60 })
  })
})

describe("bad input", () => {
  const every = (change) => ({ schedule: { ...schedule, ...change } })
  it.each([
    ...[
      "12.999",
      "$12.99",
      "1,299.00",
      "-1",
      "1e3",
      "",
      null,
      undefined,
      NaN,
      0.1 + 0.2,
      "9".repeat(13),
    ].map((amount) => ["sale", { amount }, "amount"]),
    ["sale", { orderId: "a 1" }, "orderId"],
    ["sale", { orderId: "a".repeat(101) }, "orderId"],
    ["sale", { card: undefined }, "card"],
    ["sale", { card: { ...card, number: "4111111111111112" } }, "card.number"],
    ["sale", { billing: "Austin" }, "billing"],
    ["sale", { origin: "web" }, "origin"],
    ["sale", { taxExempt: "no" }, "taxExempt"],
    ["sale", { invoiceNumber: "9".repeat(49) }, "invoiceNumber"],
    ["sale", { breakdown: { subtotal: 12, tax: 1 } }, "breakdown"],
    ["sale", { breakdown: { tax: 13 } }, "breakdown"],
    ["sale", { breakdown: { shipping: 1 } }, "breakdown"],
    ["sale", { items: [{ ...item, price: 1 }] }, "items"],
    ["sale", { items: [item], breakdown: { subtotal: 12, tax: 0.99 } }, "items"],
    ["sale", { items: [{ ...item, price: "9".repeat(12), quantity: 999_999_999 }] }, "items"],
    ["sale", { items: Array(MAX_ITEMS + 1).fill(item) }, "items"],
    ["sale", { items: [{ ...item, quantity: 1.5 }] }, "items.0.quantity"],
    ["sale", { items: [{ ...item, id: "größe" }] }, "items.0.id"],
    ["postauth", { orderId: undefined }, "orderId"],
    ["postauth", { amount: 0 }, "amount"],
    ["credit", { orderId: null, card: null }, "orderId"],
    ["forcedTicket", {}, "referenceNumber"],
    ["checkSale", { check, billing: { ...billing, phone: "" } }, "billing.phone"],
    ["checkSale", { check, billing: { ...billing, country: "CA" } }, "billing.country"],
    ["checkSale", { check, billing: { ...billing, country: "Germany" } }, "billing.country"],
    ["checkSale", { check, billing, shipping: { country: "CA" } }, "shipping.country"],
    ["periodicSubmit", { schedule, card: null }, "card"],
    ["periodicSubmit", every({ installments: 100 }), "schedule.installments"],
    ["periodicSubmit", every({ startDate: "2031-02-29" }), "schedule.startDate"],
    ["periodicSubmit", every({ every: { count: 1, unit: "week" } }), "schedule.every.unit"],
    ["calcShipping", { state: "Texsa" }, "state"],
    ["calcShipping", { weight: -1 }, "weight"],
    ["calcTax", { subtotal: 1, state: "TX", zip: "787" }, "zip"],
  ])("is refused before anything is sent: %s %#", async (method, change, field) => {
    const error = await loopback.client[method]({ ...payment, ...change }).catch(
      (refusal) => refusal,
    )
    expect(error).toBeInstanceOf(GatewayInputError)
    expect(error.field).toBe(field)
    expect(error.message).not.toContain("must be valid")
    expect(inspect(error, { showHidden: true })).not.toMatch(/411111|cause/)
    expect(loopback.gateway.connections).toBe(0)
  })

  it.each(["sale", "credit", "void", "checkSale", "periodicCancel", "calcShipping"])(
    "rejects %s without a request",
    async (method) => {
      await expect(loopback.client[method](null)).rejects.toMatchObject({ field: "request" })
    },
  )
})
