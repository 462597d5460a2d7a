import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../../demo/system/root"
import { SUBSCRIPTION_MESSAGES } from "../../src/storefront/subscriptions/messages"

test("the docs list every message of the subscriptions element", () => {
  const docs = fs.readFileSync(path.join(ROOT, "docs", "subscriptions.md"), "utf8")
  const keys = Object.keys(SUBSCRIPTION_MESSAGES)
  expect(keys.filter((key) => !docs.includes(`\`${key}\``))).toEqual([])
})
