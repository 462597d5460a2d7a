import { parse } from "csv-parse/sync"
import { CARD, useSimulator } from "./harness"

const gateway = useSimulator()

async function report(switches = {}, query = "") {
  await gateway.set("/behaviour", switches)
  const response = await fetch(`${gateway.simulator.controlUrl}/report${query}`)
  expect(response.headers.get("content-type")).toBe("text/csv")
  return parse(await response.text(), { columns: true })
}
const cells = (rows, ...columns) => rows.map((row) => columns.map((name) => row[name]).join(" | "))
const terminal = (action, oid, amount?) => gateway.set("/terminal", { action, oid, amount })

beforeEach(() => gateway.set("/clock", { now: "2030-01-15T20:00:00Z" }))

it("lists what was processed, newest first, and leaves out tests and invalid requests", async () => {
  await gateway.pay("PREAUTH", "a", "20.00", { transactiondetails: { invoice_number: "7,1" } })
  await gateway.pay("SALE", "b", "9.00", {
    creditcard: { ...CARD, cardnumber: "4000000000000002" },
  })
  await gateway.pay("SALE", "c", "9.00", { result: "GOOD" })
  await gateway.pay("SALE", "d", "$9")
  await gateway.set("/clock", { advanceDays: 1 })
  await terminal("capture", "a", "15")
  await terminal("return", "a", 5.5)

  const rows = await report()
  expect(cells(rows, "Order #", "User ID", "Type", "Amount", "Approved Amount")).toEqual([
    "a | merchant | Return | 5.50 | 5.50",
    "a | merchant | Ticket Only | 15.00 | 15.00",
    "b | api | Sale | 9.00 | 0.00",
    "a | api | Authorize Only | 20.00 | 20.00",
  ])
  expect(rows[3]).toMatchObject({
    "Store ID": "1234567890",
    Date: expect.stringMatching(/^01\/15\/2030 12:0\d:\d\d$/),
    "Invoice #": "7,1",
    "Card/Route Number": "...1111",
    "Exp. Date": "03/99",
    Approval: "Y:1234560001000001:",
  })
  expect(await report({}, "?from=2030-01-16")).toHaveLength(2)
  expect(await report({}, "?to=2030-01-14")).toEqual([])
  expect((await gateway.get("/transactions")).transactions).toHaveLength(4)
})

it("spells the same books as its switches say", async () => {
  await gateway.pay("SALE", "a", "20.00")
  await terminal("return", "a")
  await gateway.set("/clock", { advanceDays: 1 })
  await gateway.pay("SALE", "b", "9.00")
  await terminal("void", "b")
  const spelled = async (switches) => cells(await report(switches), "Type", "Approval", "Amount")

  expect(await spelled({ reportApproval: "words", reportTypes: "api" })).toEqual([
    "VOID | Approved | 9.00",
    "SALE | Approved | 9.00",
    "CREDIT | Approved | 20.00",
    "SALE | Approved | 20.00",
  ])
  expect(await spelled({ reportVoids: "in-approval", reportReturns: "negative" })).toEqual([
    "SALE | Voided | 9.00",
    "CREDIT | Approved | -20.00",
    "SALE | Approved | 20.00",
  ])
  expect(
    await spelled({ reportVoids: "in-type", reportTypes: "codes", reportFullReturn: "zeroed" }),
  ).toEqual(["T2X | Approved | 9.00", "T5 | Approved | -20.00", "T2 | Approved | 0.00"])
  expect((await report({ reportZone: "eastern" }))[0].Date).toMatch(/^01\/16\/2030 15:0/)
})

it("shows a periodic bill's payments under each kind of order number", async () => {
  const periodic = { action: "SUBMIT", installments: 2, periodicity: "m1", startdate: "20300201" }
  await gateway.pay("SALE", "bill", "10.00", { periodic })
  await gateway.set("/clock", { now: "2030-03-02" })
  const numbers = async (reportBillOrders) => cells(await report({ reportBillOrders }), "Order #")

  expect(await numbers("same")).toEqual(["bill", "bill"])
  expect(new Set(await numbers("own")).size).toBe(2)
  expect(await numbers("suffixed")).toEqual(["bill-2", "bill-1"])
  await terminal("return", "bill-1")
  expect(cells(await report(), "Order #", "Type", "Amount")[0]).toBe("bill-1 | Return | 10.00")
})

it("refuses in the Virtual Terminal what the gateway would refuse", async () => {
  const refusal = async (body) => (await gateway.control("POST", "/terminal", body)).body.error
  expect(await refusal({ action: "void", oid: "none" })).toMatch(/No transaction to void/)
  expect(await refusal({ action: "return" })).toMatch(/Name the order/)
  expect(await refusal({ action: "sale", amount: "1,5" })).toMatch(/expected dollars/)
  expect((await gateway.control("GET", "/report?from=May")).status).toBe(400)
})
