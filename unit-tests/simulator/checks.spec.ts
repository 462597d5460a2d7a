import { tagsOf, useSimulator } from "./harness"

const gateway = useSimulator()
const telecheck = {
  ...{ routing: "123456789", account: "2139842610", accounttype: "pc" },
  ...{ bankname: "MyBank", bankstate: "CA", dl: "120381698", dlstate: "CA" },
}
const billing = {
  ...{ name: "Joe Customer", address1: "123 Broadway", city: "Camarillo" },
  ...{ state: "CA", zip: "93010", phone: "8051234567" },
}
const parts = { oid: "a", amount: "12.99", telecheck, billing }
const sale = (change = {}) => gateway.send("SALE", { ...parts, ...change })
const voidCheck = () => gateway.send("VOID", { oid: "a", amount: "12.99", telecheck: { void: 1 } })

it("submits a check, in a wrapped reply", async () => {
  const { text } = await gateway.post(gateway.order("Sale", parts))
  expect(text).toMatch(/^<response>\n.*<\/response>$/)
  expect(tagsOf(text).approved).toBe("SUBMITTED")
  expect(await gateway.books("a")).toMatchObject({ kind: "check", net: 1299 })
})

it.each([
  [{ account: "4000000002" }, /^We are sorry that we cannot accept your check.*was made\.$/],
  [{ routing: "999999992" }, /^32009/],
  [{ routing: "12-34" }, /^32005/],
  [{ account: "" }, /^32006/],
  [{ accounttype: "xx" }, /^32004/],
  [{ checknumber: "1234567" }, /^32007/],
  [{ dl: "" }, /Driver's License/],
])("refuses a check with %j", async (change, error) => {
  expect((await sale({ telecheck: { ...telecheck, ...change } })).error).toMatch(error)
  expect(await gateway.books("a")).toBeUndefined()
})

it("refuses a Preauth, a test mode and a duplicate", async () => {
  expect((await gateway.send("PREAUTH", parts)).error).toMatch(/^32010/)
  expect((await sale({ result: "GOOD" })).error).toMatch(/^LP-8996/)
  await gateway.set("/behaviour", { duplicateLockoutMinutes: 10 })
  await sale()
  expect((await sale({ oid: "b" })).error).toBe("duplicate txn, stop")
})

it("voids a check only with the void flag", async () => {
  await sale()
  expect((await gateway.send("VOID", { oid: "a" })).error).toMatch(/^SGS-005002/)
  expect((await voidCheck()).approved).toBe("APPROVED")
  expect(await gateway.books("a")).toMatchObject({ net: 0, voided: true })
})

it("credits a settled check, unless set not to, but does not void it", async () => {
  await sale()
  await gateway.set("/settle")
  expect((await voidCheck()).error).toMatch(/^32017/)
  await gateway.send("CREDIT", { oid: "a", amount: "1.00" })
  await gateway.set("/behaviour", { creditChecks: false })
  expect((await gateway.send("CREDIT", { oid: "a", amount: "1.00" })).error).toMatch(/^32010/)
  expect((await gateway.books("a")).credited).toBe(100)
})
