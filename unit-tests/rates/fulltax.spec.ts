import fc from "fast-check"
import { formatFulltax, parseFulltax, taxOn, taxRate } from "../../src/rates"

const LINE = "fulltax: TX 8.25, AL 7.00, FL 7.00, UT mun"

it("gives each state's rate", () => {
  const { rules } = parseFulltax(LINE)
  expect(["tx", "UT", "CA", "constructor"].map((state) => taxRate(rules, state))).toEqual([
    { kind: "rate", percent: 8.25 },
    { kind: "municipal" },
    { kind: "none" },
    { kind: "none" },
  ])
})

it.each([
  "TX 8.25,AL 7,FL 7.0,UT mun",
  "  FULLTAX : tx  8.25% ; al\t7.00 , fl 7.00, ut MUN,\r\n\r\n",
  "fulltax:\nTX 8.25,\nAL 7.00\nFL 7.00, UT mun, TX 8.250",
  Buffer.from(`\uFEFF${LINE}`, "utf16le"),
])("reads variation %# as the clean line", (input) => {
  expect(parseFulltax(input)).toEqual(parseFulltax(LINE))
})

it.each([
  ["fulltax:", 1, "No state is listed"],
  ["TX 8.25,\nXX 7", 2, "not a US state code"],
  ["Texas 8.25", 1, "not a two-letter state"],
  ["PR mun", 1, "Write a percentage"],
  ["TX", 1, "not a two-letter state and a rate"],
  ["TX 8,25", 1, "Use a decimal point"],
  ["TX 825", 1, "from 0 to 100"],
  ["TX -1", 1, "from 0 to 100"],
  ["TX 8.25 AL 7", 1, "comma between entries"],
  ["TX 8.25, TX mun", 1, "listed twice"],
])("reports %j", (input, line, cause) => {
  expect(parseFulltax(input)).toEqual({
    ok: false,
    problems: [{ line, message: expect.stringContaining(cause) }],
  })
})

it("takes a territory, and leaves it out of the line for First Data", () => {
  const { rules } = parseFulltax("tx 8.250%; PR 11.5\nUT MUN")
  expect(taxRate(rules, "PR")).toEqual({ kind: "rate", percent: 11.5 })
  expect(formatFulltax(rules)).toBe("fulltax: TX 8.25, UT mun\n")
})

it("reports every bad entry", () => {
  expect(parseFulltax("XX 1, TX 8.25, AL x").problems).toHaveLength(2)
})

it("rounds half up where floating point would not", () => {
  expect([taxOn(200, 8.25), taxOn(400, 8.875), taxOn(1500, 4.1), taxOn(0, 7)]).toEqual([
    17, 36, 62, 0,
  ])
})

it("is within half a cent of the exact tax, with ties going up", () => {
  const property = fc.property(fc.maxSafeNat(), fc.nat(100_000), (cents, thousandths) => {
    const excess =
      BigInt(taxOn(cents, thousandths / 1000)) * 100_000n - BigInt(cents) * BigInt(thousandths)
    return excess > -50_000n && excess <= 50_000n
  })
  fc.assert(property, { seed: 1129, numRuns: 1000 })
})

it.each([
  [1.5, 7],
  [-1, 7],
  [1, NaN],
  [1, 101],
])("refuses to tax %d cents at %d percent", (cents, percent) => {
  expect(() => taxOn(cents, percent)).toThrow(RangeError)
})
