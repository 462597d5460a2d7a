import fc from "fast-check"
import { parseCard, parseCheck, US_STATES } from "../../src/gateway"
import { CARD_BRANDS } from "../../src/modules/first-data/settings/schema"
import * as card from "../../src/storefront/card-rules"
import { isLicenseNumber, routingFault, STATES } from "../../src/storefront/check-rules"

const SEEDED = { seed: 6, numRuns: 2000 }
const CHECK = {
  routing: "111000025",
  account: "1",
  accountType: "pc",
  bankName: "Bank",
  bankState: "TX",
  licenseNumber: "1",
  licenseState: "TX",
}

function passes(parse) {
  try {
    return Boolean(parse())
  } catch {
    return false
  }
}

const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength })

describe("a card number", () => {
  test.each([
    ["41111", "4111 1"],
    ["4111", "4111"],
    ["4111-1111-1111-1111\n", "4111 1111 1111 1111"],
    ["４１１１　１１１１", "4111 1111"],
    ["٤١١١ ١١١١ ۱۱", "4111 1111 11"],
    ["378282246310005", "3782 822463 10005"],
    ["30569309025904", "3056 930902 5904"],
    ["4".repeat(100_000), "4444 4444 4444 4444444"],
  ])("is grouped as it is on the card (%#)", (typed, shown) => {
    expect(card.formatNumber(typed)).toBe(shown)
  })

  test("is valid in the form exactly when it is valid at the server", () => {
    const prefixes = fc.constantFrom("4", "55", "37", "36", "6011", "35", "62", "9", "0")
    const property = fc.property(prefixes, digits(9, 15), (prefix, rest) => {
      const number = prefix + rest
      const isValid = passes(() => parseCard({ number, expMonth: 1, expYear: 2099 }))
      expect(card.numberFault(number) === null).toBe(isValid)
    })
    fc.assert(property, SEEDED)
  })

  test("may be a Visa of 13 digits, which is otherwise unfinished", () => {
    expect(["4222222222222", "4222222222223"].map(card.numberFault)).toEqual([null, "incomplete"])
  })

  test("belongs to one of the brands that the settings name", () => {
    const numbers = ["41111111", "55555555", "37828224", "60111111", "30569309", "35301113", "6200"]
    const brands = numbers.map((number) =>
      CARD_BRANDS.filter((name) => card.isAccepted(card.brandOf(number), [name])).join(),
    )
    expect(brands).toEqual(CARD_BRANDS)
  })
})

describe("an expiry date", () => {
  test.each([
    "0331",
    "331",
    "3/31",
    "03 / 31",
    "03/2031",
    "032031",
    "3-2031",
    "2031-03",
    "203103",
    "2031/3",
    "2031-03-31",
    "０３３１",
    "०३/३१",
    "٢٠٣١٠٣",
  ])("%s is March 2031", (typed) => {
    expect(card.parseExpiry(typed)).toEqual({ exp_month: 3, exp_year: 2031 })
    expect(card.formatExpiry(typed)).toBe("03 / 31")
  })

  test.each([
    ["1/31", "01 / 31"],
    ["131", "01 / 31"],
    ["1231", "12 / 31"],
    ["12/2031", "12 / 31"],
    ["2/29", "02 / 29"],
    ["229", "02 / 29"],
    ["22029", "02 / 29"],
    ["202903", "03 / 29"],
    ["202912", "12 / 29"],
    ["2029-10", "10 / 29"],
  ])("%s, typed key by key, becomes %s", (keys, shown) => {
    expect([...keys].reduce((text, key) => card.formatExpiry(text + key), "")).toBe(shown)
  })

  test.each(["", "1", "00/31", "13/31", "03/3", "03/203", "03/1999", "soon"])(
    "%j is not valid",
    (typed) => expect(card.expiryFault(typed)).toBe("invalid"),
  )

  test("lasts until its month has ended everywhere", () => {
    expect(card.expiryFault("03/31", Date.parse("2031-04-01T11:59Z"))).toBeNull()
    expect(card.expiryFault("03/31", Date.parse("2031-04-01T12:00Z"))).toBe("past")
  })
})

describe("a check", () => {
  test("has a routing number that is valid exactly when it is valid at the server", () => {
    const property = fc.property(digits(8, 10), (routing) => {
      expect(routingFault(routing) === null).toBe(passes(() => parseCheck({ ...CHECK, routing })))
    })
    fc.assert(property, { ...SEEDED, examples: [["000000000"], [CHECK.routing]] })
  })

  test("has a license number in the digits of any script", () => {
    expect(["D-٧٦٥ ٤", "Ж1"].map(isLicenseNumber)).toEqual([true, false])
  })

  test("offers every state, and none that the server refuses", () => {
    expect(Object.fromEntries(STATES.map(({ code, name }) => [code, name]))).toMatchObject(
      US_STATES,
    )
    for (const { code } of STATES) parseCheck({ ...CHECK, bankState: code })
  })
})
