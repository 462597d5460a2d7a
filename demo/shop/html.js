class Markup {
  constructor(text) {
    this.text = text
  }
}

function escape(value) {
  if (value instanceof Markup) return value.text
  if (Array.isArray(value)) return value.map(escape).join("")
  if (value == null || value === false) return ""
  return String(value).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
}

/** A template whose values stay text, unless they are templates too. */
export function html(strings, ...values) {
  return new Markup(String.raw({ raw: strings }, ...values.map(escape)))
}

export function fill(element, markup) {
  element.innerHTML = markup.text
  return element
}

export const render = (markup) => fill(document.createElement("div"), markup)

export const money = (amount) =>
  Number(amount).toLocaleString("en-US", { style: "currency", currency: "USD" })
