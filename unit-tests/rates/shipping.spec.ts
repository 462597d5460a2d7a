import fc from "fast-check"
import { carriersOf, formatShippingFile, MAX_RULE_FILE_BYTES } from "../../src/rates"
import { parseShippingFile, priceShipping } from "../../src/rates"

const FILE = `zone type::3::1-5,6-20,21+
remote::US::AK,HI::1::15,25,45
ground::US::1::6.50,11,19
overnight::US::2::24,38,60`
const TYPE = "zone type::1::1-3,4-5,6+\n"

function rulesOf(input) {
  const parsed = parseShippingFile(input)
  if (!parsed.ok) throw new Error(JSON.stringify(parsed.problems))
  return parsed.rules
}

function price(file, shipment, readings?) {
  const result = priceShipping(rulesOf(file), { state: "TX", ...shipment }, readings)
  return result.ok ? result.cents : result.error
}

describe("a zone line", () => {
  it.each([
    ["northamerica::US::MX::CA::1::25,40,75", ["US", "MX", "CA"], [], 1],
    ["northamerica::US,MX,CA::1::25:40:75", ["US", "MX", "CA"], [], 1],
    ["westcoast::US::CA,OR,WA,HI::2::25,40,75", ["US"], ["CA", "OR", "WA", "HI"], 2],
    ["westcoast::US::CA::OR::25,40,75", ["US"], ["CA", "OR"], null],
    ["california::US::CA::1::25,40,75", ["US"], ["CA"], 1],
    ["mixed::US,MX::TX::1::25,40,75", ["US", "MX"], ["TX"], 1],
    ["abroad::MX::CA::1::25,40,75", ["MX", "CA"], [], 1],
    ["abroad::CA::MX,GB::1::25,40,75", ["CA", "MX", "GB"], [], 1],
    ["abroad::CA,SK,NL,PE::1::25,40,75", ["CA", "SK", "NL", "PE"], [], 1],
    ["mixed::US,AU::WA::1::25,40,75", ["US", "AU"], ["WA"], 1],
    ["military::US::AE::1::25,40,75", ["US"], ["AE"], 1],
    ["military::US::AA::AE::AP::1::25,40,75", ["US"], ["AA", "AE", "AP"], 1],
    ["emirates::AE::1::25,40,75", ["AE"], [], 1],
    ["islands::US::PR,VI::1::25,40,75", ["PR", "VI"], [], 1],
    ["remote::US::AK,GU,AP::1::25,40,75", ["US", "GU"], ["AK", "AP"], 1],
    ["ground::US::1::25::40::75", ["US"], [], 1],
    ["ground::US::::25::40::75", ["US"], [], null],
    ["ground::US::::1::$25,40.0,75.00,::", ["US"], [], 1],
    ["ground::US::25.00::40::75", ["US"], [], null],
    ["all::::::25,40,75", [], [], null],
    ["all::::3::25,40,75", [], [], 3],
    ["all::25,40,75", [], [], null],
  ])("reads %s", (line, countries, states, carrier) => {
    const [zone] = rulesOf(TYPE + line).zones
    expect(zone).toMatchObject({ countries, states, carrier, cents: [2500, 4000, 7500], line: 2 })
  })

  it.each([
    ["flat::US::5", null],
    ["flat::US::::5", null],
    ["flat::US::2::5", 2],
    ["flat::US::::2::5", 2],
  ])("reads %s under a single range", (line, carrier) => {
    const [zone] = rulesOf(`zone type::1::1+\n${line}`).zones
    expect(zone).toMatchObject({ carrier, cents: [500] })
  })
})

describe("a file as people save it", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le")
  it.each([
    ["a byte-order mark", Buffer.from(`\uFEFF${FILE}`)],
    ["UTF-16", utf16(`\uFEFF${FILE}`)],
    ["big-endian UTF-16", utf16(`\uFEFF${FILE}`).swap16()],
    ["UTF-16 with no mark", utf16(FILE)],
    ["Windows-1252", Buffer.from(FILE.replaceAll(",", ",\xA0").replace("-", "\x96"), "latin1")],
    ["CRLF and blank lines", `${FILE.replaceAll("\n", "\r\n")}\r\n\r\n \r\n`],
    ["CR", FILE.replaceAll("\n", "\r")],
    ["other case", FILE.replace("zone type", "Zone Type").replaceAll("US", "us")],
    ["stray spaces", FILE.replace(/::|,|-|\+|^/gm, " \t$& ")],
    ["colons for commas", FILE.replaceAll(",", ":")],
    ["en dashes", FILE.replaceAll("-", "–")],
  ])("reads the same with %s", (_, input) => {
    expect(rulesOf(input)).toEqual(rulesOf(FILE))
  })
})

describe("a mistake", () => {
  it.each([
    ["", 1, "empty"],
    ["{\\rtf1 zone type}", 1, "not a plain text file"],
    ["x".repeat(MAX_RULE_FILE_BYTES + 1), 1, "larger than 256 KB"],
    ["ground::US::1::5", 1, "must come before"],
    [TYPE, 1, "No zone follows"],
    ["zone type::6::1+\na::5", 1, "must be 1, 2, 3, 4 or 5"],
    ["zone type::1::\na::5", 1, "ranges are missing"],
    ["zone type::1::0-3,4+\na::5,6", 1, "must start at 1"],
    ["zone type::1::1-3,5+\na::5,6", 1, "must start at 4"],
    ["zone type::1::1-3,4-9\na::5,6", 1, "must end with a plus"],
    ["zone type::1::1+,4+\na::5,6", 1, "Only the last"],
    ["zone type::3::1-2.5,3+\na::5,6", 1, "whole numbers"],
    [`${TYPE}\nground:US:1:1,2,3`, 3, "two colons"],
    [`${TYPE}west coast::US::1::1,2,3`, 2, "1 to 19 letters"],
    [`${TYPE}a::UK::1::1,2,3`, 2, 'Write "GB"'],
    [`${TYPE}a::US::MX::1::1,2,3`, 2, 'write "US,MX"'],
    [`${TYPE}a::US::CA::DE::1::1,2,3`, 2, "could be states or countries"],
    [`${TYPE}a::CA::SK,NL,PE::1::1,2,3`, 2, '"CA,SK,NL,PE"'],
    [`${TYPE}a::CA::SK::NL::1::1,2,3`, 2, "provinces of CA"],
    [`${TYPE}a::CA::ON,QC::1::1,2,3`, 2, "provinces of CA"],
    [`${TYPE}a::US,CA::SK::1::1,2,3`, 2, "provinces of CA"],
    [`${TYPE}a::US::CA::NL,PE::1::1,2,3`, 2, "provinces of CA"],
    [`${TYPE}a::AU::SA::1::1,2,3`, 2, "provinces of AU"],
    [`${TYPE}a::AP::1::1,2,3`, 2, 'write "US::AP"'],
    [`${TYPE}a::::AA,AE::1::1,2,3`, 2, "need the country US"],
    [`${TYPE}a::US::PR::1::1,2,3\nb::PR::1::4,5,6`, 3, "already prices PR"],
    [`${TYPE}a::::AK::1::1,2,3`, 2, "need the country US"],
    [`${TYPE}a::US::1::2::3`, 2, "could be a carrier or the first price"],
    [`${TYPE}a::US::1,2::1,2,3`, 2, "one carrier"],
    [`${TYPE}a::US::1::`, 2, "prices are missing"],
    ["zone type::1::1+\na::US::1::", 2, "prices are missing"],
    [`${TYPE}a::US::1::2,3`, 2, "this line has 2"],
    [`${TYPE}a::US::1::6,50,11,19`, 2, "this line has 4"],
    [`${TYPE}a::US::1::5,1,000.00`, 2, "thousands comma"],
    [`${TYPE}a::US::1::1,2.345,3`, 2, "not a price"],
    [`${TYPE}a::US::1::1,-2,3`, 2, "not a price"],
    [`${TYPE}a::US::1::1,,3`, 2, "not a price"],
    [`${TYPE}a::US,MX::1::1,2,3\nb::MX::1::4,5,6`, 3, '"a" on line 2 already prices MX'],
    [`${TYPE}a::US::1::1,2,3\nzone type::1::1,2,3+\nb::US::1::1,2,3`, 4, "already prices US"],
  ])("gets its line and cause (%#)", (input, line, cause) => {
    expect(parseShippingFile(input)).toEqual({
      ok: false,
      problems: [{ line, message: expect.stringContaining(cause) }],
    })
  })

  it("is only counted after the first hundred", () => {
    const { problems } = parseShippingFile("junk\n".repeat(500))
    expect(problems).toHaveLength(101)
    expect(problems.at(-1)).toEqual({ line: 101, message: expect.stringContaining("400 more") })
  })

  it("does not hide the ones after it", () => {
    const { problems } = parseShippingFile("zone type::9::1+\na::XX::5\nb::US::1::free5")
    expect(problems.map((problem) => problem.line)).toEqual([1, 2, 3])
  })

  it("never throws, and never yields a zone that cannot be priced", () => {
    const token = fc.constantFrom("::", "::", ",", ":", "US", "CA", "1", "2.5", "", " ", "-", "$")
    const property = fc.property(fc.array(token, { maxLength: 10 }), (tokens) => {
      const parsed = parseShippingFile(`zone type::1::1,2+\na::${tokens.join("")}`)
      if (!parsed.ok) return parsed.problems.every((problem) => problem.line <= 2)
      const [{ cents }] = parsed.rules.zones
      return cents.length === 2 && cents.every((each) => Number.isInteger(each) && each >= 0)
    })
    fc.assert(property, { seed: 1129, numRuns: 3000 })
  })
})

describe("a price", () => {
  const byMethod = (method) => `zone type::${method}::1-3,4-5,6+\nall::1.10,2,3`

  it.each([
    [1, { items: 4 }, {}, 200],
    [2, { items: 3 }, {}, 330],
    [2, { items: 7 }, {}, 2100],
    [2, { items: 7 }, { method2: "graduated" }, 1330],
    [3, { weight: 1e-7 }, {}, 110],
    [3, { weight: 0.1 * 3 * 10 }, {}, 110],
    [3, { weight: 3.01 }, {}, 200],
    [3, { weight: 3.99 }, { fractions: "down" }, 110],
    [3, { weight: 3.49 }, { fractions: "nearest" }, 110],
    [3, { weight: 3.5 }, { fractions: "nearest" }, 200],
    [4, { weight: 9, items: 3 }, {}, 330],
    [4, { weight: 9.1, items: 3 }, {}, 600],
    [4, { weight: 9, items: 3 }, { method4: "total-weight" }, 900],
    [5, { totalCents: 500 }, {}, 200],
    [5, { totalCents: 501 }, {}, 300],
    [1, { items: 1.5 }, {}, "invalid_criteria"],
    [2, {}, { method2: "graduated" }, "invalid_criteria"],
    [3, { weight: 0 }, {}, "invalid_criteria"],
    [3, { weight: Infinity }, {}, "invalid_criteria"],
    [4, { weight: 1 }, {}, "invalid_criteria"],
    [5, { totalCents: -1 }, {}, "invalid_criteria"],
  ])("by method %d for %j read as %j is %s", (method, shipment, readings, expected) => {
    expect(price(byMethod(method), shipment, readings)).toBe(expected)
  })

  it.each([
    [{ country: "ZZ" }, "invalid_country"],
    [{ state: "Texas" }, "invalid_state"],
    [{ state: undefined }, "invalid_state"],
    [{ carrier: undefined }, "invalid_criteria"],
    [{ carrier: 3 }, "no_rate"],
    [{ country: "CA" }, "no_rate"],
  ])("is refused for %j", (change, error) => {
    expect(price(FILE, { carrier: 1, weight: 1, ...change })).toBe(error)
  })

  it("comes from the most specific zone, in any order of lines", () => {
    const lines = [
      "a::1",
      "b::::2::2",
      "c::US::3",
      "d::US::2::4",
      "e::US,CA::AK::5",
      "f::US::AK::1::6",
    ]
    const shipments = [
      { country: "fr", carrier: 1 },
      { country: "FR", carrier: 2 },
      {},
      { carrier: 2 },
      { state: "AK", carrier: 2 },
      { state: " ak", carrier: 1 },
      { country: "CA", state: "ON" },
    ]
    const property = fc.property(fc.shuffledSubarray(lines, { minLength: 6 }), (shuffled) => {
      const file = ["zone type::1::1+", ...shuffled].join("\n")
      const prices = shipments.map((shipment) => price(file, { items: 1, ...shipment }))
      expect(prices).toEqual([100, 200, 300, 400, 500, 600, 500])
    })
    fc.assert(property, { seed: 1129, numRuns: 30 })
  })

  it.each([
    [{ state: "AE" }, 650],
    [{ state: "ap" }, 900],
    [{ state: "PR" }, 900],
    [{ country: "PR", state: undefined }, 900],
    [{ state: "GU" }, "no_rate"],
    [{ country: "AE", state: undefined }, "no_rate"],
  ])("to %j is %s", (place, expected) => {
    const file = `${FILE}\nfar::US::AP,PR::1::9,9,9`
    expect(price(file, { carrier: 1, weight: 1, ...place })).toBe(expected)
  })

  it("names its zone and line", () => {
    const result = priceShipping(rulesOf(FILE), { state: "HI", carrier: 1, weight: 6 })
    expect(result).toEqual({ ok: true, cents: 2500, zone: "remote", line: 2 })
  })
})

it("lists a file's carriers once each, in order", () => {
  expect(carriersOf(rulesOf(`${FILE}\nfreight::US::10::1,2,3\nrest::1,2,3`))).toEqual([1, 2, 10])
})

describe("the file to send to First Data", () => {
  it("is a clean file unchanged", () => {
    const typed = FILE.replaceAll("-", " – ").replaceAll("US", "us").replace("6.50", "$6.5")
    expect(formatShippingFile(rulesOf(typed))).toBe(`${FILE}\n`)
  })

  it("names territories as countries, and keeps blank fields", () => {
    const file = "zone type::1::1+\na::US::AK,PR::0::9\nb::5\nzone type::2::1,2+\nc::MX::1,2.5"
    const sent = formatShippingFile(rulesOf(file))
    expect(sent).toBe(
      "zone type::1::1+\na::US::AK::0::9\na::PR::0::9\nb::::::5\nzone type::2::1,2+\nc::MX::::1,2.50\n",
    )
    expect(formatShippingFile(rulesOf(sent))).toBe(sent)
  })
})
