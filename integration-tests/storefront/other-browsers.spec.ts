import { CARD, eventually, useStore } from "../support"
import { describeWithFirefox, describeWithWebKit } from "../support/programs"
import { DECLINED, EXPIRY, STORE_CORS, useStorefront } from "./form-page"
import { Sandbox, startFirefox, startWebKit, type Driver } from "./web-driver"

const KEYS = {
  backspace: "\uE003",
  enter: "\uE007",
  escape: "\uE00C",
  home: "\uE011",
  right: "\uE014",
}
const FORM = `document.querySelector("first-data-payment")`
const PART = `${FORM}.shadowRoot.querySelector(arguments[0])`

const BROWSERS = [
  ["Firefox", describeWithFirefox, startFirefox],
  ["WebKit", describeWithWebKit, startWebKit],
] as const

describe("the form's main paths, with real keys and clicks", () => {
  const store = useStore({ env: { STORE_CORS }, copyCarts: true })
  const storefront = useStorefront(store)

  for (const [name, describeWith, start] of BROWSERS) {
    describeWith(`in ${name}`, () => {
      let sandbox: Sandbox, driver: Driver
      beforeAll(async () => void (driver = await start((sandbox = new Sandbox()))))
      afterAll(() => sandbox.close())

      const find = async (selector) =>
        Object.values(await driver.run(`return ${PART}`, selector))[0]
      const read = (selector, what) => driver.run(`return ${PART}.${what}`, selector)
      const click = async (selector) => driver.click(await find(selector))
      const type = async (selector, text) => driver.type(await find(selector), text)
      const is = (state) =>
        eventually(async () =>
          expect(await driver.run(`return ${FORM}.getAttribute("state")`)).toBe(state),
        )
      const says = (selector, words) =>
        eventually(async () => expect(await read(selector, "textContent")).toMatch(words))
      /** As a password manager does: all at once, with no keys. */
      const fill = (selector, text) =>
        driver.run(
          `const input = ${PART}
           input.value = arguments[1]
           input.dispatchEvent(new Event("input", { bubbles: true }))`,
          selector,
          text,
        )
      async function open(cartOptions) {
        const cart = await store.newCart(cartOptions)
        await driver.visit(storefront.pageWith({ "cart-id": cart.id }))
        await is("ready")
        return cart
      }
      const lastRequest = async () => (await store.simulator.requests()).at(-1)

      test("a card is typed, corrected, declined, and then filled in and paid", async () => {
        await open({ provider: null })
        await click("[type=submit]")
        await says("#card-number-error", "Enter your card number.")
        await type("#card-number", `49${DECLINED.slice(1, -1).replaceAll(" ", "")}`)
        await type("#card-number", `2${KEYS.home}${KEYS.right}${KEYS.right}${KEYS.backspace}`)
        expect(await read("#card-number", "value")).toBe(DECLINED)
        expect(await read("#card-number", "selectionStart")).toBe(1)
        await type("#card-expiry", `${CARD.exp_year}03`)
        expect(await read("#card-expiry", "value")).toBe(EXPIRY)
        await type("#card-code", CARD.code + KEYS.enter)
        await says("[role=alert]", /^The payment was declined/)

        await fill("#card-number", CARD.number)
        await fill("#card-expiry", `${CARD.exp_year + 1}11`)
        await click("[type=submit]")
        await is("paid")
        expect(await read("#card-number", "value")).toBe("")
        expect((await lastRequest()).creditcard).toMatchObject({
          cardexpmonth: "11",
          cardexpyear: String(CARD.exp_year + 1).slice(2),
        })
      })

      test("a check is canceled with Escape, and then authorized", async () => {
        await open({ provider: null })
        await click("#check-tab")
        await type("#check-routing", "111 000 025")
        await type("#check-account", "000123456789")
        await type("#check-bank_name", "Example Bank")
        await type("#check-license_number", "D123-4567")
        await click("#check-bank_state [value=TX]")
        await click("#check-license_state [value=UT]")
        await click("[type=submit]")
        await says("dialog[open]", /authorize .+ one electronic/)
        await type("dialog [part=secondary-button]", KEYS.escape)
        await is("ready")

        await click("[type=submit]")
        await says("dialog[open]", /one electronic/)
        await click("dialog [part=button]")
        await is("paid")
        expect((await lastRequest()).telecheck).toMatchObject({ bankstate: "TX", dlstate: "UT" })
      })

      test("a plan is paid once its terms are agreed to", async () => {
        await open({ provider: null, items: { "coffee-club": 1 } })
        await fill("#card-number", CARD.number)
        await fill("#card-expiry", EXPIRY)
        await fill("#card-code", CARD.code)
        await click("[type=submit]")
        await says("#plans-agree-error", /Agree/)
        await click("#plans-agree")
        await click("[type=submit]")
        await is("paid")
        expect((await lastRequest()).periodic.action).toBe("SUBMIT")
      })
    })
  }
})
