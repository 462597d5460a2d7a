import { svg } from "./dom"
import type { Wording } from "./wording"

const NUMBERS = [
  { name: "routing", digits: "123456789", x: 26, width: 86 },
  { name: "account", digits: "00012345678", x: 130, width: 102 },
  { name: "number", digits: "1001", x: 254, width: 46 },
] as const

/** The date, payee, amount, memo and signature lines. */
const LINES = "M204 26h50M20 48h216M248 36h54v16h-54zM20 66h282M20 84h100M182 84h120"
/** The symbols that a bank prints around the routing number and after the account number. */
const SYMBOLS = "M17 97v10M22 96v4m0 4v4M117 97v10M122 96v4m0 4v4M237 97v9M241 97v9M246 96v5"

/** A check, with its three numbers marked. The style sheet lights the one being typed. */
export function checkDrawing(words: Wording): SVGElement {
  const numbers = NUMBERS.map(({ name, digits, x, width }) => {
    const middle = x + width / 2
    return svg(
      "g",
      { class: name },
      svg("rect", { x, y: 92, width, height: 20, rx: 4 }),
      svg("text", { x: middle, y: 106.5, class: "digits" }, digits),
      svg("text", { x: middle, y: 136 }, words.node(`check.drawing.${name}`)),
    )
  })
  return svg(
    "svg",
    { viewBox: "0 0 320 142", role: "img", part: "drawing" },
    svg("title", {}, words.node("check.drawing")),
    svg("rect", { class: "paper", x: 1, y: 1, width: 318, height: 119, rx: 6 }),
    svg("path", { class: "name", d: "M22 18h70M22 28h46" }),
    svg("path", { d: LINES }),
    svg("path", { class: "symbols", d: SYMBOLS }),
    ...numbers,
  )
}
