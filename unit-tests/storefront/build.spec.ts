import { execFileSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { gzipSync } from "node:zlib"
import { ROOT } from "../../demo/system/root"
import { MESSAGES } from "../../src/storefront/messages"
import { SUBSCRIPTION_MESSAGES } from "../../src/storefront/subscriptions/messages"

// Inside the repository, so that the built files find their dependency.
const folder = path.join(ROOT, ".cache", `storefront-${process.pid}`)
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" })

beforeAll(() => {
  fs.mkdirSync(folder, { recursive: true })
  node(path.join(ROOT, "scripts", "build-storefront.js"), folder)
})
afterAll(() => fs.rmSync(folder, { recursive: true }))

test("the script is under 20 kB gzipped", () => {
  expect(gzipSync(fs.readFileSync(path.join(folder, "payment.js"))).length).toBeLessThan(20_000)
})

test.each([
  ["commonjs", 'require("./index.js")'],
  ["module", 'await import("./index.mjs")'],
])("the export loads on a server as %s", (type, load) => {
  const names = node(`--input-type=${type}`, "-e", `console.log(Object.keys(${load}).join())`)
  expect(names.trim()).toBe("MESSAGES,SUBSCRIPTION_MESSAGES,getCheckConsent,getCheckout,pay")
})

test.each([
  ["commonjs", 'require("./react.js")', "require"],
  ["module", 'await import("./react.mjs")', "await import"],
])("the React export renders a bare tag on a server as %s", (type, load, get) => {
  const script = `const { FirstDataPayment, FirstDataSubscriptions } = ${load}
    const { createElement } = ${get}("react")
    const { renderToString } = ${get}("react-dom/server")
    const props = { cartId: "cart_1", className: "wide", headers: { authorization: "secret" } }
    const both = [FirstDataPayment, FirstDataSubscriptions].map((each) => createElement(each, props))
    console.log(both.map((each) => renderToString(each)).join(""))`
  expect(node(`--input-type=${type}`, "-e", script).trim()).toBe(
    '<first-data-payment class="wide"></first-data-payment>' +
      '<first-data-subscriptions class="wide"></first-data-subscriptions>',
  )
})

test.each(["react.js", "react.mjs"])("%s is a client module", (name) => {
  expect(fs.readFileSync(path.join(folder, name), "utf8")).toMatch(/^"use client"/)
})

test("the export's types describe the element, its events and the function", () => {
  fs.writeFileSync(
    path.join(folder, "use.ts"),
    `import { pay } from "./index"
     import { FirstDataPayment } from "./react"
     const store = { backendUrl: "", publishableKey: "" }
     FirstDataPayment({ ...store, cartId: "", onPaid: (order) => order.display_id.toFixed() })
     // @ts-expect-error two things to pay
     FirstDataPayment({ ...store, cartId: "", paymentCollectionId: "" })
     const form = document.createElement("first-data-payment")
     form.addEventListener("first-data-paid", ({ detail }) => detail.order.display_id.toFixed())
     form.messages = { pay: "Pagar {amount}", "error.declined": "Rechazado" }
     // @ts-expect-error no such message
     form.messages = { play: "" }
     // @ts-expect-error nothing to pay
     pay({ backendUrl: "", publishableKey: "" }, { expected_total: "1.00" })`,
  )
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: [] }
  const config = {
    compilerOptions: { ...compilerOptions, skipDefaultLibCheck: true },
    files: ["use.ts"],
  }
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config))
  expect(node(require.resolve("typescript/bin/tsc"))).toBe("")
})

test("the export has every message that can be translated", () => {
  const exported = JSON.parse(node("-p", 'JSON.stringify(require("./index.js"))'))
  expect(exported).toEqual({ MESSAGES, SUBSCRIPTION_MESSAGES })
})
