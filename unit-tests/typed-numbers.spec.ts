import fc from "fast-check"
import { readDollars, readNumber } from "../src/typed-numbers"

const RUNS = { seed: 425, numRuns: 1000 }
const MARKS = [".", ","] as const
const LOCALES = (
  "en-US en-IN en-ZA de-DE de-AT de-CH fr-FR fr-CA fr-CH es-ES es-MX it-IT pt-BR pt-PT nl-NL " +
  "sv-SE pl-PL ru-RU tr-TR he-IL ar-EG ar-MA fa-IR hi-IN bn-BD mr-IN ne-NP my-MM th-TH-u-nu-thai " +
  "ja-JP-u-nu-fullwide"
).split(" ")

const markOf = (locale) => ((0.5).toLocaleString(locale).includes(",") ? "," : ".")
const plainDollars = (cents) => (cents / 100).toFixed(2)
const anyCents = fc.oneof(fc.nat(200_000), fc.nat(999_999_999))

describe("dollars", () => {
  test.each([
    ["4,25", "4.25"],
    ["4.25", "4.25"],
    ["4,5", "4.50"],
    ["4, 25", "4.25"],
    [".5", "0.50"],
    [",05", "0.05"],
    ["0,500", "0.50"],
    ["12.", "12.00"],
    ["12,-", "12.00"],
    ["1.234,–", "1234.00"],
    ["007", "7.00"],
    ["1.234,56", "1234.56"],
    ["1 234,56", "1234.56"],
    ["1\u202f234,56\u00a0$US", "1234.56"],
    ["1'234.56", "1234.56"],
    ["1’234", "1234.00"],
    ["1.234.567", "1234567.00"],
    ["1,234,567", "1234567.00"],
    ["12,34,567.8", "1234567.80"],
    ["$1,234.50", "1234.50"],
    [" $ 30 ", "30.00"],
    ["USD 30", "30.00"],
    ["30 usd", "30.00"],
    ["US$30", "30.00"],
    ["١٬٢٣٤٫٥٦", "1234.56"],
    ["۴٫۲۵", "4.25"],
    ["४.२५", "4.25"],
    ["＄４，２５", "4.25"],
    ["𝟜.𝟚𝟝", "4.25"],
    [12.5, "12.50"],
  ])("%j is %s in every locale", (typed, value) => {
    for (const mark of MARKS) expect(readDollars(typed, mark)).toEqual({ value })
  })

  test.each([
    ...["", " ", "$", ".", "lots", "4 25", "4'25", "1,23,4", "1,234,56", "1.234.56", "1,234 567"],
    ...["12,34.56", "0,123,456", "1..5", "1.5,", "4\n25", "1e3", "5k", "0x10", "4²", "4½", "①"],
    ...["-5", "−5", "$-5", "-$5", "5-", "(5.00)", "€5", "5 EUR", "4$25", "10%", "1+2"],
    ...["1".repeat(101), NaN, Infinity, 1e21, -1],
  ])("%j is unreadable", (typed) => {
    for (const mark of MARKS) expect(readDollars(typed, mark)).toEqual({ problem: "unreadable" })
  })

  test.each(["0.125", "0,125", "1,2345", "1,234.567", 12.345, 0.1 + 0.2])(
    "%j is not rounded",
    (typed) => expect(readDollars(typed)).toEqual({ problem: "too_precise" }),
  )

  test("one mark before three digits is thousands only as Americans write them", () => {
    expect(readDollars("$1,500")).toEqual({ value: "1500.00" })
    expect(readDollars("1,500", ",")).toEqual({ problem: "ambiguous" })
    expect(readDollars("1234,500")).toEqual({ problem: "unreadable" })
    for (const mark of MARKS) expect(readDollars("1.500", mark)).toEqual({ problem: "ambiguous" })
  })

  test("an amount with its cents reads the same from any locale, in any other", () => {
    const shown = fc.constantFrom(
      ...LOCALES.flatMap((locale) => [
        new Intl.NumberFormat(locale, { minimumFractionDigits: 2 }),
        new Intl.NumberFormat(locale, { minimumFractionDigits: 2, useGrouping: false }),
        new Intl.NumberFormat(locale, { style: "currency", currency: "USD" }),
      ]),
    )
    const property = fc.property(anyCents, shown, fc.constantFrom(...MARKS), (cents, as, mark) => {
      expect(readDollars(as.format(cents / 100), mark)).toEqual({ value: plainDollars(cents) })
    })
    fc.assert(property, RUNS)
  })

  test("without its cents it is read rightly or called ambiguous", () => {
    const [locales, marks] = [fc.constantFrom(...LOCALES), fc.constantFrom(...MARKS)]
    const property = fc.property(fc.nat(2_000_000), locales, marks, (whole, locale, mark) => {
      expect([{ value: `${whole}.00` }, { problem: "ambiguous" }]).toContainEqual(
        readDollars(whole.toLocaleString(locale), mark),
      )
    })
    fc.assert(property, RUNS)
  })

  test("whatever is typed, a separator is dropped only between thousands", () => {
    const keys = fc.string({ unit: fc.constantFrom(..."0112359.,' "), maxLength: 10 })
    const property = fc.property(keys, fc.constantFrom(...MARKS), (typed, mark) => {
      const { value } = readDollars(typed, mark)
      if (!value) return
      const runs = typed.trim().split(/\D+/)
      const asWhole = { groups: runs, cents: "" }
      const asCents = { groups: runs.slice(0, -1), cents: runs.at(-1) }
      const meanings = (/[.,] *\d* *$/.test(typed) ? [asWhole, asCents] : [asWhole])
        .filter(({ groups }) => groups.length < 2 || groups.at(-1).length === 3)
        .map(({ groups, cents }) => Number(`0${groups.join("")}.${cents}`))
      expect(meanings).toContain(Number(value))
    })
    fc.assert(property, { ...RUNS, numRuns: 5000 })
  })
})

describe("other numbers", () => {
  test.each([
    ["1,000", 0, ".", "1000"],
    ["1 000", 0, ",", "1000"],
    ["3.0", 0, ".", "3"],
    ["-1", 0, ".", "-1"],
    ["1.000", 0, ".", "ambiguous"],
    ["1.000", 0, ",", "ambiguous"],
    ["1,5", 0, ".", "too_precise"],
    ["1,5", 6, ".", "1.5"],
    ["0,125", 6, ".", "0.125"],
    ["1.125", 6, ".", "1.125"],
    ["1,125", 6, ",", "1.125"],
    ["1,125", 6, ".", "ambiguous"],
    ["1.125", 6, ",", "ambiguous"],
    ["١٫١٢٥", 6, ".", "1.125"],
    [1.125, 6, ",", "1.125"],
    ["$5", 6, ".", "unreadable"],
  ])("%j with %i decimals and the mark %j is %s", (typed, decimals, decimalMark, expected) => {
    const { value, problem } = readNumber(typed, { decimals, decimalMark })
    expect(value ?? problem).toBe(expected)
  })

  test("a weight is read as its writer's locale shows it, or called ambiguous", () => {
    const property = fc.property(fc.nat(5_000_000), fc.constantFrom(...LOCALES), (g, locale) => {
      const typed = (g / 1000).toLocaleString(locale)
      expect([{ value: String(g / 1000) }, { problem: "ambiguous" }]).toContainEqual(
        readNumber(typed, { decimals: 6, decimalMark: markOf(locale) }),
      )
    })
    fc.assert(property, RUNS)
  })

  test("the digits of every script that Node knows are read", () => {
    for (const numberingSystem of Intl.supportedValuesOf("numberingSystem")) {
      const digits = (9876543210).toLocaleString("en", { numberingSystem, useGrouping: false })
      // Chinese numerals are words to Unicode, and are refused.
      if (numberingSystem !== "hanidec") expect(readDollars(digits).value).toBe("9876543210.00")
    }
  })
})
