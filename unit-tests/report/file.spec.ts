import { MAX_REPORT_ROWS, readReport } from "../../src/report"
import { readAmount } from "../../src/report/file/amount"
import { readDate } from "../../src/report/file/date"

const CARD = "4111111111111111"
const HEADER =
  "Store ID,Order #,Date,User ID,Type,PayerAuth,Invoice #,PO #,Card/Route Number,Exp. Date,Approval,Amount,Approved Amount"
const ROWS = [
  `0012345678,00000000-0000-4000-8000-00000000000a,01/15/2030 14:05:09,josé,Return,,,,${CARD},03/31,Y:123456:YYYM,-5.00,-5.00`,
  `0012345678,00000000-0000-4000-8000-00000000000a,01/14/2030 09:00:00,api,Sale,,7,,${CARD},03/31,Y:654321:NNN,1234.50,1234.50`,
]
const CLEAN = [HEADER, ...ROWS, ""].join("\n")

const read = (content) => readReport(Buffer.from(content))
const meaning = async (content) => {
  const { rows, unreadable } = await read(content)
  return { unreadable, rows: rows.map(({ line, approval, ...row }) => row) }
}
const eachLine = (change) => [HEADER, ...ROWS].map((line) => change(line.split(","))).join("\n")

it("reads the cells that matter, and of a card only its last four digits", async () => {
  const file = await read(CLEAN)
  expect(file.rows).toMatchObject([
    { line: 2, store: "12345678", type: "return -", form: "y", cents: 500, last4: "1111" },
    { line: 3, type: "sale", cents: 123450, time: { month_first: Date.UTC(2030, 0, 14, 9) } },
  ])
  expect(JSON.stringify(file)).not.toContain(CARD)
})

it.each(
  Object.entries({
    "a byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "UTF-16 with tabs": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
    "Windows-1252": Buffer.from(CLEAN, "latin1"),
    "semicolons and decimal commas": `sep=;\n${CLEAN.replaceAll(",", ";").replaceAll("1234.50", "1.234,50").replaceAll("5.00", "5,00")}`,
    "capital letters": CLEAN.toUpperCase(),
    "accounting amounts": CLEAN.replaceAll("1234.50", '"$1,234.50"').replaceAll("-5.00", "($5.00)"),
    "a title, blank rows and totals": `Transactions, "January\n\n${HEADER}\n,,,\n${ROWS.join("\n\n")}\nTotal,,,,2 rows,,,,,,,1229.50,\nPage 1 of 1`,
    "columns in reverse": eachLine((cells) => cells.reverse().join()),
    "a column added": eachLine((cells) => ['"a note,\nfolded"', ...cells].join()).replace(
      '"a note,\nfolded"',
      "Note",
    ),
    "columns left out": eachLine((cells) => cells.toSpliced(5, 3).join()),
    "quotes and spaces": eachLine((cells) => cells.map((cell) => `"${cell}"`).join(", ")),
    "cells kept as text": CLEAN.replaceAll("0012345678", '="0012345678"'),
    "no leading zeros": CLEAN.replaceAll("0012345678", "12345678"),
    "two exports that overlap": `${HEADER}\n${ROWS[0]}\n${CLEAN}`,
  }),
)("reads the same with %s", async (_, content) => {
  expect(await meaning(content)).toEqual(await meaning(CLEAN))
})

it.each([
  ["5", 500],
  ["$1,234.50", 123450],
  ["1,234", 123400],
  ["1 234,5", 123450],
  ["(5.00)", -500],
  ["$ (5.00)", -500],
  ["-$5", -500],
  ["5.00-", -500],
  ["−5,00 USD", -500],
  ["$ -", 0],
  ["12.989999999999998", 1299],
  ["1.299E+01", 1299],
  ["4.11111E+15", undefined],
  ["1.234", undefined],
  ["12.345", undefined],
  ["€5.00", undefined],
  ["--5", undefined],
  [CARD, undefined],
])("reads the amount %s as %s", (cell, cents) => expect(readAmount(cell)).toBe(cents))

it.each([
  ["1/31/30 2:05 PM", "2030-01-31T14:05:00"],
  ["1/31/2030 12:05:09 a.m.", "2030-01-31T00:05:09"],
  ["2030-01-31T14:05:09.250", "2030-01-31T14:05:09"],
  ["2030-01-31T14:05:09-08:00", "2030-01-31T22:05:09"],
  ["Thu Jan 31 14:05:09 PST 2030", "2030-01-31T22:05:09"],
  ["Thursday, January 31st, 2030 at 2:05 pm", "2030-01-31T14:05:00"],
  ["31-Jan-30", "2030-01-31T00:00:00"],
  ["20300131", "2030-01-31T00:00:00"],
  ["47514.5", "2030-01-31T12:00:00"],
])("reads the date %s", (cell, time) =>
  expect(readDate(cell)?.month_first).toBe(Date.parse(`${time}Z`)),
)

it("keeps both readings of a date that has two, and none of one that does not exist", () => {
  expect(readDate("01.02.2030")).toMatchObject({
    month_first: Date.UTC(2030, 0, 2),
    day_first: Date.UTC(2030, 1, 1),
  })
  expect(
    ["02/30/2030", "1/2/2030 25:00", "########", "", CARD].map(readDate).filter(Boolean),
  ).toEqual([])
})

it("lists a row that it cannot read with its line and cause, and repeats no cell", async () => {
  const [row] = ROWS
  const broken = [
    row.replace("01/15/2030 14:05:09", CARD),
    row.replace("-5.00", CARD),
    row.replace("-5.00", "1,234.50"),
    row.slice(0, 70),
    row.replace("0012345678", "1.23457E+09"),
  ]
  const file = await read([HEADER, ...broken, ROWS[1]].join("\n"))
  expect(file.unreadable.map(({ line, cause }) => `${line} ${cause}`)).toEqual([
    expect.stringMatching(/^2 "Date" is no date/),
    expect.stringMatching(/^3 "Amount" is no amount/),
    "4 it has 14 cells, and the header has 13",
    "5 it has 4 cells, and the header has 13",
    expect.stringMatching(/^6 a spreadsheet has rounded "Store ID"/),
  ])
  expect(JSON.stringify(file)).not.toContain(CARD)
})

it.each([
  ["", /file is empty/],
  ["PK\u0003\u0004\0\0", /workbook/],
  [ROWS.join("\n"), /Line 1: .* no header/],
  [CLEAN.replace("Type,", "Kind,"), /Line 1: the header has no column "Type"/],
  [CLEAN.replace("PO #", "Amount"), /two columns "Amount"/],
  [CLEAN.replace(`,${CARD}`, `,"${CARD}`), /Line 2: a quotation mark is not closed/],
  [CLEAN.replace(",,,,", ',,",,').replace(",7,", ',7",'), /Line 2: a quotation mark/],
  [`${HEADER}\n${"x\n".repeat(MAX_REPORT_ROWS + 200)}`, /up to 200,000 rows/],
])("refuses file %# with the cause", async (content, message) => {
  const error = await read(content).catch((error) => error)
  expect(error.message).toMatch(message)
  expect(JSON.stringify(error, Object.getOwnPropertyNames(error))).not.toContain(CARD)
})
