import { startSimulator } from "../../src/simulator"
import { CARD, describeWithChromium, useBrowser } from "../support"
import { cloverInput, cloverParts, typeCloverCard } from "./clover-page"
import { useFakeStore } from "./fake-store"
import { DECLINED, inspect, PHONE, useStorefront } from "./form-page"

const WITHOUT_ANSWER = "4000 0000 0000 0127"
const ONE_FORM = { scripts: 1, frames: 5, footers: 1 }
const NO_FORM = { scripts: 1, frames: 0, footers: 0 }
const TOKEN = expect.stringMatching(/^clv_/)

describeWithChromium("the payment form with Clover's hosted fields", () => {
  let simulator
  beforeAll(async () => (simulator = await startSimulator()))
  afterAll(() => simulator.close())
  const store = useFakeStore(() => simulator.clover)
  // Before the browser's own hook, which forgets the errors.
  afterEach(() => expect([...browser.errors, ...browser.blocked]).toEqual([]))
  const browser = useBrowser()
  const visit = useStorefront(store, browser, () => simulator.clover.url)

  const framesOf = (page) => cloverInput(page, "Billing ZIP code").waitFor()
  const footer = (page) => page.locator("first-data-payment .clover-footer")
  const errors = (form) => form.element.locator("[part=error]:visible").allTextContents()
  const sees = (form, words) => form.element.getByText(words).waitFor()
  const retry = (form) => form.element.getByRole("button", { name: "Check again" }).click()
  const codes = async (form) => (await form.events()).map(({ type, code }) => code ?? type)

  async function open(attributes = { "cart-id": "cart_1" }, context = {}) {
    const form = await visit(attributes, context)
    await framesOf(form.page)
    return { form, page: form.page }
  }

  /** Lets the test prepare the page before the form starts. */
  async function openAfter(prepare) {
    const form = await visit({})
    await prepare(form.page, form.element)
    await form.element.evaluate((element) => element.setAttribute("cart-id", "cart_1"))
    return { form, page: form.page }
  }

  async function pay(form, card?) {
    await typeCloverCard(form.page, card)
    await form.button.click()
  }

  async function paysWithToken(form) {
    await pay(form)
    await form.is("paid")
    expect(form.sent.at(-1)).toEqual({ token: TOKEN, expected_total: store.checkout.amount })
  }

  test("a decline and then success by keyboard, and the store never sees a card", async () => {
    const { form, page } = await open({ "cart-id": "cart_1", "ask-po-number": "" })
    expect(await form.element.locator("input:visible").count()).toBe(0)
    expect(await footer(page).isVisible()).toBe(true)
    await inspect(page, "clover-empty")
    for (const text of [DECLINED, `03${CARD.exp_year}`, "123", "78701"]) {
      await page.keyboard.press("Tab")
      await page.locator("[part=input].focused").nth(0).waitFor()
      await page.keyboard.type(text, { delay: 10 })
    }
    await page.keyboard.press("Tab")
    await form.element.locator("[type=submit]:focus").waitFor()
    await page.keyboard.press("Enter")
    expect(await form.alert()).toBe("Declined.")
    await inspect(page, "clover-declined")

    await cloverInput(page, "Card number").fill(CARD.number)
    await form.button.dblclick()
    await form.is("paid")
    expect(form.sent).toEqual(Array(2).fill({ token: TOKEN, expected_total: "12.99" }))
    expect(await codes(form)).toEqual(["declined", "paid"])
    expect(await cloverParts(page)).toEqual(NO_FORM)
    const received = store.received.join("\n")
    expect(received).toContain(form.sent[1].token)
    expect(received).not.toMatch(/4111\W*1111|4000\W*0000/)
  })

  test("shows each mistake at its field in our words, on a phone", async () => {
    const { form, page } = await open(undefined, PHONE)
    await cloverInput(page, "Security code").focus()
    await cloverInput(page, "Expiry date").fill("01/20")
    await cloverInput(page, "Billing ZIP code").focus()
    await sees(form, "has not passed")
    expect(await errors(form)).toHaveLength(1)

    await form.button.click()
    await sees(form, "Enter your card number.")
    expect(await errors(form)).toHaveLength(4)
    expect(await page.evaluate("document.activeElement.title")).toBe("Card number")
    await inspect(page, "clover-mistakes-phone")

    await pay(form, { number: "378282246310005", code: "1234" })
    await sees(form, "does not take that kind of card")
    expect(await errors(form)).toHaveLength(1)
    expect([form.sent, await form.events()]).toEqual([[], []])
    await paysWithToken(form)
  })

  test("is themed inside the frames, and translated without losing the card", async () => {
    const { form, page } = await openAfter((page) =>
      page.evaluate(() => {
        document.body.style.cssText = `color-scheme: dark; font: 18px monospace; color: #eee;
          background: #111; --first-data-text: #eee; --first-data-background: #222;
          --first-data-muted: #aaa`
      }),
    )
    await typeCloverCard(page)
    await form.element.evaluate((element) => (element.messages = { "card.number": "Nummer" }))
    const look = await cloverInput(page, "Nummer").evaluate((input) => {
      const { color, font } = getComputedStyle(input)
      return [input.value, color, font, getComputedStyle(input, "::placeholder").color]
    })
    expect(look).toEqual([
      "4111 1111 1111 1111",
      "rgb(238, 238, 238)",
      "18px monospace",
      "rgb(170, 170, 170)",
    ])
    await inspect(page, "clover-dark")
  })

  test("keeps the card through a changed total, and pays a payment link", async () => {
    const { form } = await open({ "payment-collection-id": "paycol_1" })
    store.checkout.amount = "20.00"
    await pay(form)
    expect(await form.alert()).toMatch(/is now \$20\.00/)
    await form.button.click()
    await form.is("paid")
    expect(form.sent.map(({ expected_total }) => expected_total)).toEqual(["12.99", "20.00"])
    expect(form.sent[1].token).not.toBe(form.sent[0].token)
    expect(store.received.at(-1)).toMatch(
      /^\/store\/first-data\/payment-collections\/paycol_1\/pay/,
    )
  })

  test("asks for the card again when the merchant changes gateways, either way", async () => {
    const { form, page } = await open()
    const { clover } = store.checkout
    store.checkout.clover = null
    await pay(form)
    expect(await form.alert()).toMatch(/changed how it takes cards.*Enter your card again/)
    expect(await cloverParts(page)).toEqual(NO_FORM)

    store.checkout.clover = clover
    await form.payByCard()
    await framesOf(page)
    expect(await form.alert()).toMatch(/Enter your card again/)
    expect(await form.element.locator("#card-panel input").count()).toBe(0)
    await paysWithToken(form)
  })

  test("follows a new public token, which Clover's script would not", async () => {
    const { clover } = store.checkout
    store.checkout.clover = { ...clover, public_token: "deleted" }
    const { form, page } = await open()
    store.checkout.clover = clover
    await pay(form)
    expect(await form.alert()).toMatch(/could not be read/)
    await paysWithToken(form)
    expect(await cloverParts(page)).toEqual(NO_FORM)
  })

  test("the plain function takes a token", async () => {
    const { page } = await visit({})
    await page.evaluate(async ({ sdk_url, public_token }) => {
      const script = Object.assign(document.createElement("script"), { src: sdk_url })
      await new Promise((resolve) => (document.head.appendChild(script).onload = resolve))
      const elements = (window.clover = new Clover(public_token)).elements()
      for (const type of ["NUMBER", "DATE", "CVV", "POSTAL_CODE"]) {
        const box = document.body.appendChild(document.createElement("div"))
        box.id = `first-data-${type}`
        elements.create(`CARD_${type}`).mount(`#${box.id}`)
      }
    }, store.checkout.clover)
    await typeCloverCard(page)
    const payable = { backendUrl: store.url, publishableKey: "pk_1", cartId: "cart_1" }
    const result = await page.evaluate(async (payable) => {
      const { token } = await window.clover.createToken()
      return FirstData.pay(payable, { token, expected_total: "12.99" })
    }, payable)
    expect(result.status).toBe("paid")
  })

  test("the simulator's script has the traps that the form must avoid", async () => {
    const { page } = await open()
    const attempts = await page.evaluate(() => {
      const works = (action) =>
        Promise.try(action).then(
          () => true,
          () => false,
        )
      const clover = new Clover("any")
      const element = clover.elements().create("CARD_NAME")
      const listen = () => element.addEventListener("blur", () => {})
      return Promise.all([
        works(listen),
        works(listen),
        works(() => clover.elements() && listen()),
        works(() => element.mount("#card-panel")),
        works(() => frames[0].document),
      ])
    })
    expect(attempts).toEqual([true, false, true, false, false])
    expect(await cloverParts(page)).toEqual({ ...ONE_FORM, frames: 7 })
  })

  test.each([
    ["the page asks for checks only", { methods: "check" }, {}, "ready"],
    ["nothing is due", {}, { amount: "0.00" }, "ready"],
    ["the cart stays with the Global Gateway", {}, { clover: null }, "ready"],
    ["there is no way to pay", {}, { methods: [], plans: { terms: [] } }, "stopped"],
  ])("loads nothing of Clover's when %s", async (_, attributes, checkout, state) => {
    Object.assign(store.checkout, { methods: ["card", "check"] }, checkout)
    const form = await visit({ "cart-id": "cart_1", ...attributes })
    await form.is(state)
    expect(await cloverParts(form.page)).toEqual({ ...NO_FORM, scripts: 0 })
  })

  describe("when Clover does not answer", () => {
    test("a blocked script ends in words and a retry, and leaves checks working", async () => {
      store.checkout.methods = ["card", "check"]
      const { form, page } = await openAfter((page) => page.route("**/sdk.js", (r) => r.abort()))
      expect(await form.alert()).toMatch(/card fields could not be loaded/)
      expect(await form.button.isVisible()).toBe(false)
      await inspect(page, "clover-blocked")
      await page.getByRole("tab", { name: "Check" }).click()
      expect(await form.button.isVisible()).toBe(true)

      await page.getByRole("tab", { name: "Card" }).click()
      await page.unroute("**/sdk.js")
      await retry(form)
      await typeCloverCard(page)
      await page.getByRole("tab", { name: "Check" }).click()
      expect(await footer(page).isVisible()).toBe(false)
      await page.getByRole("tab", { name: "Card" }).click()
      await form.button.click()
      await form.is("paid")
      expect(await codes(form)).toEqual(["card_fields_unavailable", "paid"])
    })

    test("so does a script that stalls, even after Pay was pressed", async () => {
      const { form, page } = await openAfter(async (page) => {
        await page.clock.install()
        await page.route("**/sdk.js", () => {})
      })
      await form.button.click()
      await page.clock.fastForward(15_000)
      expect(await form.alert()).toMatch(/card fields could not be loaded/)
      await form.is("ready")
    })

    test("a token that never comes ends in words, and keeps what was typed", async () => {
      const { form, page } = await openAfter((page) => page.clock.install())
      await pay(form, { number: WITHOUT_ANSWER })
      await form.is("paying")
      await page.clock.fastForward(30_000)
      expect(await form.alert()).toMatch(/could not be read, and you have not been charged/)
      await cloverInput(page, "Card number").fill(CARD.number)
      await form.button.click()
      await form.is("paid")
      expect(await codes(form)).toEqual(["no_token", "paid"])
    })

    test("frames that were blocked are replaced", async () => {
      const { form, page } = await openAfter(async (page) => {
        await page.clock.install()
        await page.route("**/frames/hidden*", (route) => route.abort())
      })
      await pay(form)
      await page.clock.fastForward(30_000)
      expect(await form.alert()).toMatch(/card fields could not be loaded/)
      await page.unroute("**/frames/hidden*")
      await retry(form)
      await paysWithToken(form)
    })
  })

  describe("in a single-page app", () => {
    test("survives strict mode, new props, another cart and a second visit", async () => {
      const form = await visit.withReact("FirstDataPayment", { cartId: "cart_1" })
      const { page } = form
      await typeCloverCard(page)
      store.checkout.amount = "20.00"
      await page.evaluate("show({ refreshKey: 1 })")
      await sees(form, "Pay $20.00")
      expect(await cloverInput(page, "Security code").inputValue()).toBe(CARD.code)

      await page.evaluate("show({ cartId: 'cart_2' })")
      await page.waitForFunction("document.querySelector('#first-data-card-code-2 iframe')")
      expect(await cloverParts(page)).toEqual(ONE_FORM)
      await page.evaluate("show(null)")
      await form.element.waitFor({ state: "detached" })
      expect(await cloverParts(page)).toEqual(NO_FORM)

      await page.evaluate("show({})")
      await footer(page).waitFor()
      expect(await cloverParts(page)).toEqual(ONE_FORM)
      await paysWithToken(form)
      expect(await page.evaluate("calls")).toEqual([{ paid: { id: "order_1", display_id: 7 } }])
    })

    test("a form that is moved while it waits for a token pays nothing, and goes on", async () => {
      const { form, page } = await open()
      await pay(form, { number: WITHOUT_ANSWER })
      await form.is("paying")
      await form.element.evaluate((element) => element.parentNode.prepend(element))
      await form.is("ready")
      await framesOf(page)
      expect([form.sent, await cloverParts(page)]).toEqual([[], ONE_FORM])
      await paysWithToken(form)
    })

    test("a second form takes the fields, and keeps them when the first leaves", async () => {
      const { form, page } = await open()
      const first = await form.element.elementHandle()
      await first.evaluate((element) => element.after(element.cloneNode()))
      expect(await form.alert()).toMatch(/card fields could not be loaded/)
      await first.evaluate((element) => element.remove())
      expect(await cloverParts(page)).toEqual(ONE_FORM)
      await paysWithToken(form)
    })
  })
})
