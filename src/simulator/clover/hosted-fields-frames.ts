/** With this number in the frames, `createToken()` never answers. */
const CARD_WITHOUT_ANSWER = "4000000000000127"

/** One input. It tells the hidden frame of its value, and the store's page of nothing. */
export const FIELD_FRAME = String.raw`
  const { type, apikey, styles } = Object.fromEntries(new URLSearchParams(location.search))
  const input = document.querySelector("input")
  const [label, autocomplete, format = (text) => text] = {
    CARD_NUMBER: ["Card Number", "cc-number", (text) => text.replace(/\D/g, "").replace(/\d{4}(?=\d)/g, "$& ")],
    CARD_DATE: ["MM/YY", "cc-exp", (text) => text.replace(/[^\d/]/g, "").replace(/^\d\d(?=\d)/, "$&/")],
    CARD_CVV: ["CVV", "cc-csc", (text) => text.replace(/\D/g, "")],
    CARD_POSTAL_CODE: ["Zip", "postal-code"],
    CARD_STREET_ADDRESS: ["Street Address", "address-line1"],
    CARD_NAME: ["Name on Card", "cc-name"],
  }[type]
  Object.assign(input, { ariaLabel: label, placeholder: label, autocomplete })

  const { sheet } = document.head.appendChild(document.createElement("style"))
  for (const [selector, style] of Object.entries(JSON.parse(styles))) {
    Object.assign(sheet.cssRules[sheet.insertRule(selector + "{}")].style, style)
  }

  function tell(event) {
    const message = { type, event, apikey, value: input.value }
    // Frames in a shadow root are not in this list.
    for (let at = 0; at < parent.frames.length; at++) {
      parent.frames[at].postMessage(message, location.origin)
    }
  }
  input.addEventListener("input", () => {
    input.value = format(input.value)
    tell("change")
  })
  for (const event of ["focus", "blur"]) input.addEventListener(event, () => tell(event))`

/** Gathers the fields' values, judges them, and trades them for a token. */
export const HIDDEN_FRAME = String.raw`
  const { apikey, page } = Object.fromEntries(new URLSearchParams(location.search))
  const values = { CARD_NUMBER: "", CARD_DATE: "", CARD_CVV: "", CARD_POSTAL_CODE: "" }
  const touched = new Set()

  function readCard() {
    const [exp_month, year = ""] = values.CARD_DATE.split("/")
    return {
      number: values.CARD_NUMBER.replaceAll(" ", ""),
      exp_month: exp_month.padStart(2, "0"),
      exp_year: year.length === 2 ? "20" + year : year,
      cvv: values.CARD_CVV,
      address_zip: values.CARD_POSTAL_CODE,
      address_line1: values.CARD_STREET_ADDRESS,
      name: values.CARD_NAME,
    }
  }

  function findErrors() {
    const { number, exp_month, exp_year, cvv, address_zip } = readCard()
    const weighted = [...number].reverse().map((digit, at) => digit * (1 + (at % 2)))
    const checksum = [...weighted.join("")].reduce((sum, digit) => sum + Number(digit), 0)
    const isDate = /^(0[1-9]|1[0-2])20\d\d$/.test(exp_month + exp_year)
    const errors = {}
    if (number.length < 13 || checksum % 10) errors.CARD_NUMBER = "Card number is invalid."
    if (!isDate || new Date(exp_year, exp_month) < new Date()) errors.CARD_DATE = "Card expiry is invalid."
    if (!/^\d{3,4}$/.test(cvv)) errors.CARD_CVV = "Card CVV is invalid."
    if (address_zip.trim().length < 3) errors.CARD_POSTAL_CODE = "Postal code is invalid."
    return errors
  }

  function report({ type, event, value }) {
    values[type] = value
    if (event === "blur") touched.add(type)
    const errors = findErrors()
    const state = Object.fromEntries(
      Object.keys(values).map((each) => [each, { error: errors[each], touched: touched.has(each) }]),
    )
    parent.postMessage({ type, event, state }, page)
  }

  async function createToken() {
    const errors = findErrors()
    if (Object.keys(errors).length) return { errors }
    const card = readCard()
    const silence = () => new Promise(() => {})
    if (card.number === "${CARD_WITHOUT_ANSWER}") return silence()
    const headers = { apikey, "content-type": "application/json" }
    const request = { method: "POST", headers, body: JSON.stringify({ card }) }
    const reply = await fetch("/v1/tokens", request).then((response) => response.json()).catch(silence)
    if (!reply.id) return {}
    return { token: reply.id, card: { first6: card.number.slice(0, 6), last4: card.number.slice(-4) } }
  }

  addEventListener("message", async ({ origin, data }) => {
    if (origin === location.origin && data.apikey === apikey) report(data)
    if (origin !== page || !data.request) return
    parent.postMessage({ request: data.request, result: await createToken() }, page)
  })`
