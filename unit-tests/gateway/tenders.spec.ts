import { inspect } from "node:util"
import { serialize } from "node:v8"
import fc from "fast-check"
import {
  looksLikeCardNumber,
  parseCard,
  parseCheck,
  stateCode,
  US_STATES,
  zipCode,
} from "../../src/gateway"
import { card, check, YEAR } from "./fixtures"

const refusal = (field) => expect.objectContaining({ name: "GatewayInputError", field })

const everyPrint = (value) =>
  [
    `${value}`,
    JSON.stringify([value, { ...value }]),
    inspect(value, { showHidden: true, customInspect: false }),
    inspect(value),
    serialize(value),
  ].join()

describe("a card", () => {
  afterEach(() => jest.useRealTimers())

  it.each([
    [
      { number: " 4111 1111-1111\u00a01111\u200e", expMonth: "03", expYear: String(YEAR) },
      { brand: "visa", last4: "1111", expMonth: 3, expYear: YEAR, hasCode: true },
    ],
    [
      { number: "５５５５５５５５５５５５４４４４", expYear: YEAR % 100, code: "" },
      { brand: "mastercard", expYear: YEAR, hasCode: false },
    ],
    [{ number: "4222 2222 2222 2" }, { brand: "visa", last4: "2222" }],
    [{ number: "378282246310005", code: "0123" }, { brand: "american-express" }],
    [{ number: "9999999999999995", code: "1234" }, { brand: "unknown" }],
    [{ code: null, codeIndicator: "illegible" }, { hasCode: false }],
    [
      { track: `%B5555555555554444^EXAMPLE/PAT^${YEAR % 100}12101?` },
      { last4: "4444", expMonth: 12, expYear: YEAR },
    ],
    [
      { track: `%E?\r\n;5555555555554444=${YEAR % 100}12101?\r\n` },
      { last4: "4444", expMonth: 12, expYear: YEAR },
    ],
  ])("is read as typed or swiped (%#)", (change, expected) => {
    expect(parseCard({ ...card, ...change })).toMatchObject(expected)
  })

  it.each([
    ["number", { number: "411111111111116" }],
    ["number", { number: "0000000000000000" }],
    ["number", { number: "4111x111111111111" }],
    ["number", { number: undefined }],
    ["expMonth", { expMonth: 13 }],
    ["expYear", { expYear: 203 }],
    ["expYear", { expYear: 2020 }],
    ["code", { code: "12" }],
    ["code", { code: "1234" }],
    ["code", { number: "378282246310005" }],
    ["codeIndicator", { codeIndicator: "illegible" }],
    ["eci", { eci: "5" }],
    ["track", { track: "%E?" }],
  ])("is refused for its %s (%#)", (field, change) => {
    expect(() => parseCard({ ...card, ...change })).toThrow(refusal(`card.${field}`))
  })

  it("is refused when any one digit is mistyped", () => {
    const property = fc.property(fc.nat(15), fc.integer({ min: 1, max: 9 }), (place, shift) => {
      const number = [...card.number]
        .map((digit, at) => (at === place ? (+digit + shift) % 10 : digit))
        .join("")
      expect(() => parseCard({ ...card, number })).toThrow(refusal("card.number"))
    })
    fc.assert(property, { seed: 1129 })
  })

  it("is good until its month has ended everywhere", () => {
    const march = { ...card, expYear: 2031 }
    jest.useFakeTimers({ now: new Date("2031-04-01T11:59:00Z") })
    expect(parseCard(march).expMonth).toBe(3)
    jest.setSystemTime(new Date("2031-04-01T12:00:00Z"))
    expect(() => parseCard(march)).toThrow(refusal("card.expMonth"))
  })

  it("prints as a mask", () => {
    const parsed = parseCard({ ...card, code: "987" })
    expect(JSON.stringify(parsed)).toBe('"visa ****1111"')
    expect(everyPrint(parsed)).not.toMatch(/41111|987/)
  })

  it.each([
    ["4111111111111111", true],
    ["my card is 3782 822463 10005, thanks", true],
    ["4111-1111-1111-1111 03 31 123", true],
    ["4222222222222", true],
    ["٤١١١ ١١١١ ١١١١ ١١١١", true],
    ["4111111111111112", false],
    ["+1 512 555 0100", false],
    ["1800000000007", false],
    ["See 72bdb4a4-b6de-4f4b-a496-2114536631c4.", false],
    ["72bdb4a4-b6de-4f4b-a496-2114536631c4 4111111111111111", true],
    ["clv_1TST13c9cfd4851902484122", false],
    ["clv_4111111111111111", true],
    ["", false],
  ])("is spotted in %p: %p", (text, expected) => {
    expect(looksLikeCardNumber(text)).toBe(expected)
  })

  it("is spotted at the end of a long run of digits", () => {
    const text = `${"4 ".repeat(20_000)}and ${card.number}`
    expect(looksLikeCardNumber(text)).toBe(true)
  })
})

describe("a check", () => {
  it.each([
    ["PC", "pc"],
    ["personal_savings", "ps"],
    ["Business Checking", "bc"],
    ["business-savings", "bs"],
  ])("reads the account type %s", (typed, accountType) => {
    const parsed = parseCheck({
      ...check,
      routing: "1234-5678 0",
      bankState: "Texas",
      licenseState: "pr",
      accountType: typed,
    })
    expect(parsed).toMatchObject({ accountType, last4: "2345" })
  })

  it.each([
    ["routing", "123456789"],
    ["routing", "000000000"],
    ["account", "1".repeat(19)],
    ["account", 5550012345],
    ["accountType", "loan"],
    ["bankName", " "],
    ["bankState", "ZZ"],
    ["licenseNumber", "D76<5"],
    ["licenseState", undefined],
    ["checkNumber", "1234567"],
    ["ssn", "12"],
  ])("is refused for the %s %p", (field, value) => {
    expect(() => parseCheck({ ...check, [field]: value })).toThrow(refusal(`check.${field}`))
  })

  it("prints as a mask, which is never the whole number", () => {
    expect(everyPrint(parseCheck(check))).not.toMatch(/555001|123456780|7654321/)
    expect(`${parseCheck({ ...check, account: "9876" })}`).toBe("check ****76")
  })
})

describe("places", () => {
  it("knows every state by its code, its ISO code and its name", () => {
    expect(Object.keys(US_STATES)).toHaveLength(51)
    for (const [code, name] of Object.entries(US_STATES)) {
      expect([code.toLowerCase(), `us-${code}`, ` ${name.toUpperCase()} `].map(stateCode)).toEqual([
        code,
        code,
        code,
      ])
    }
    expect(["Washington, D.C.", "Ontario", "constructor", null].map(stateCode)).toEqual([
      "DC",
      null,
      null,
      null,
    ])
  })

  it("takes five digits from a ZIP code, and from nothing else", () => {
    expect(["02134", "02134-1234", "021341234", " 02134 – 1234"].map(zipCode)).toEqual(
      Array(4).fill("02134"),
    )
    expect(["2134", "560001", "K1A 0B1", undefined].map(zipCode)).toEqual(Array(4).fill(null))
  })

  it("reads no further into a text than a field can be long", () => {
    const padding = " ".repeat(5000)
    expect([stateCode(`${padding}TX`), zipCode(`${padding}78701`)]).toEqual([null, null])
  })
})
