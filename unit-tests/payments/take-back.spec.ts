import { canBeTakenBack, rowRestingOn } from "../../src/payments/rules"
import { row, START } from "./rows"

/** Rows such as "credit approved 300". The entry has a star, and the row that rests on it an arrow. */
test.each([
  "sale approved 1000, *credit approved 200, credit approved 300",
  "sale approved 1000, *credit failed 200, credit approved 800",
  "sale approved 1000, *credit failed 600, >credit approved 600",
  "sale approved 1000, *credit approved 200, >check_return approved 1000",
  "preauth approved 1000, *postauth approved 1000, credit failed 100",
  "preauth approved 1000, *postauth approved 1000, >credit unknown 100",
  "preauth approved 1000, *postauth failed 1000, >postauth approved 900",
  "preauth approved 1000, *void failed 1000, >postauth approved 900",
  "void unknown 1000, *sale approved 1000",
  ">credit approved 100, *sale approved 1000",
  "*sale approved 1000, >void approved 1000",
  "periodic_submit approved 1000, *periodic_modify approved 900, >periodic_cancel approved 900",
])("what rests on an entry: %s", (story) => {
  const parts = story.split(", ")
  const rows = parts.map((part) => row(part.replace(/^[*>]/, ""), Number(part.split(" ")[2])))
  const marked = (sign) => rows[parts.findIndex((part) => part.startsWith(sign))]
  expect(rowRestingOn(marked("*"), rows)).toBe(marked(">"))
})

test("another attempt rests on an answer only if it spent the same token", () => {
  const entry = row("sale failed", 1000, { token: "clv_1" })
  const attempt = (token) => row("sale approved", 1000, { gateway_order_id: "b", token })
  expect(rowRestingOn(entry, [entry, attempt("clv_2")])).toBeUndefined()
  expect(rowRestingOn(entry, [entry, attempt("clv_1")])).toMatchObject({ token: "clv_1" })
})

test("what Clover said when it was asked cannot be taken back", () => {
  const answered = (resolved_by) => row("sale approved", 1000, { resolved_at: START, resolved_by })
  expect(["user_1", "clover"].map(answered).map(canBeTakenBack)).toEqual([true, false])
})
