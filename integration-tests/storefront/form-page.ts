import { once } from "node:events"
import http from "node:http"
import path from "node:path"
import axe from "axe-core"
import esbuild from "esbuild"
import { ROOT } from "../../demo/system/root"
import { CARD } from "../support"

export const EXPIRY = `03 / ${CARD.exp_year % 100}`
export const DECLINED = "4000 0000 0000 0002"
export const PHONE = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true }

export const dollars = (amount) => `$${(Math.round(amount * 100 + 1e-6) / 100).toFixed(2)}`

/** The payment form on a page, as a shopper finds it: by its labels. */
export class FormPage {
  /** The `first_data` of every payment that the page has sent. */
  sent = []

  constructor(readonly page) {
    page.on("request", (request) => {
      const payment = request.postDataJSON()?.first_data
      if (payment) this.sent.push(payment)
    })
  }

  get element() {
    return this.page.locator("first-data-payment")
  }

  get button() {
    return this.element.locator("[type=submit]")
  }

  field(label) {
    return this.element.getByLabel(label)
  }

  /** Waits for the element to be in this state. */
  is(state) {
    return this.page.locator(`first-data-payment[state=${state}]`).waitFor()
  }

  /** Waits for the form's alert, and gives its words. */
  alert() {
    return this.element.getByRole("alert").filter({ hasText: /./ }).textContent()
  }

  errorOf(label) {
    return this.field(label).evaluate((input) =>
      input.ariaInvalid === "true" ? input.ariaDescribedByElements[0].textContent : null,
    )
  }

  focused() {
    return this.element.evaluate(({ shadowRoot: { activeElement } }) =>
      (activeElement?.labels?.[0] ?? activeElement)?.innerText.trim(),
    )
  }

  events() {
    return this.page.evaluate("events")
  }

  async fillCard(number = CARD.number, code = CARD.code) {
    await this.field("Card number").fill(number)
    await this.field("Expiry date").fill(EXPIRY)
    await this.field("Security code").fill(code)
  }

  async payByCard(number?, code?) {
    await this.fillCard(number, code)
    await this.button.click()
  }

  async fillCheck(account = "000123456789") {
    await this.page.getByRole("tab", { name: "Check" }).click()
    await this.element.getByRole("textbox", { name: "Routing number" }).fill("111000025")
    await this.element.getByRole("textbox", { name: "Account number" }).fill(account)
    await this.field("Account type").selectOption("Business savings")
    await this.field("Bank name").fill("Example Bank")
    await this.field("Bank state").selectOption("Texas")
    await this.field("Driver's license").fill("D123-4567")
    await this.field("Issuing state").selectOption("Utah")
  }

  async answer(name: "Authorize" | "Cancel") {
    await this.page.getByRole("dialog").getByRole("button", { name }).click()
  }
}

/** Checks a page with axe and for sideways scrolling, and keeps its picture in .cache/screenshots. */
export async function inspect(page, name) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate("axe.run({ preload: false })")
  await page.screenshot({
    path: path.join(ROOT, ".cache", "screenshots", `${name}.png`),
    fullPage: true,
    caret: "initial",
  })
  expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([])
  const width = await page.evaluate("document.documentElement.scrollWidth")
  expect(width).toBeLessThanOrEqual(page.viewportSize().width)
}

const RECORD_EVENTS = `
  window.events = []
  for (const type of ["paid", "error"]) {
    addEventListener("first-data-" + type, ({ detail }) => events.push({ type, ...detail }))
  }`

/** The origins of `useStorefront`. */
export const STORE_CORS = "/^http:\\/\\/localhost:\\d+$/"

/**
 * A storefront on another origin than Medusa's, with a strict Content Security Policy. `cloverUrl`
 * gives the address for which the policy is widened, as the docs say to.
 */
export function useStorefront(store, browser?, cloverUrl?: () => string) {
  let body = ""
  const policy = () =>
    cloverUrl
      ? `default-src ${store.url} ${cloverUrl()}; style-src-attr 'unsafe-inline'`
      : `default-src ${store.url}; require-trusted-types-for 'script'`
  const server = http.createServer((_request, response) => {
    response.writeHead(200, {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": policy(),
    })
    response.end(`<!doctype html><html lang="en-US"><title>Checkout</title>
      <meta name="viewport" content="width=device-width"><main><h1>Checkout</h1>${body}</main>`)
  })
  beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"))
  afterAll(() => void server.close())

  /** The address of a page with the form on it. */
  function pageWith(attributes, { script = "defer", host = "localhost" } = {}) {
    const pairs = Object.entries({ "publishable-key": store.publishableKey, ...attributes })
    body = `<first-data-payment ${pairs.map(([name, value]) => `${name}="${value}"`).join(" ")}>
      </first-data-payment>`
    if (script) body += `<script ${script} src="${store.url}/first-data/payment.js"></script>`
    return `http://${host}:${server.address().port}`
  }

  async function visit(attributes, { script, host, ...context } = {}) {
    const form = new FormPage(await browser.newPage(context))
    await form.page.addInitScript(RECORD_EVENTS)
    await form.page.goto(pageWith(attributes, { script, host }))
    return form
  }

  /** A page on which React has hydrated one of our components. */
  async function withReact(component, props) {
    const form = await visit({}, { script: "", bypassCSP: true })
    const { outputFiles } = await esbuild.build({
      entryPoints: [path.join(__dirname, "react-page.js")],
      loader: { ".css": "text" },
      bundle: true,
      write: false,
    })
    await form.page.addScriptTag({ content: outputFiles[0].text })
    const all = { backendUrl: store.url, publishableKey: store.publishableKey, ...props }
    await form.page.evaluate(([name, props]) => hydrate(name, props), [component, all])
    return form
  }

  return Object.assign(visit, { pageWith, withReact })
}
