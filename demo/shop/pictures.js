import { html } from "./html.js"

// Two paths on a 100 by 100 grid, by product handle: one filled, and one of lines.
const DRAWINGS = {
  mug: [
    "M26 38h40v26a12 12 0 0 1-12 12H38a12 12 0 0 1-12-12z",
    "M66 44h5a9 9 0 0 1 0 18h-5M38 30c-4-5 4-6 0-11M53 30c-4-5 4-6 0-11",
  ],
  beans: [
    "M33 20h34v10l6 12v38H27V42l6-12z",
    "M33 30h34M50 46c13 0 13 24 0 24s-13-24 0-24c-6 9 6 15 0 24",
  ],
  filters: ["M18 34q32-16 64 0L60 76H40z", "M34 29l11 47M50 26v50M66 29L55 76"],
  kettle: ["M39 38h24l7 38H32z", "M34 68c-19 2-6-28-20-30M45 38v-4h12v4M51 34v-6M65 44h12l9 22"],
  grinder: [
    "M32 20h36l-9 20h5v40H36V40h5z",
    "M41 40h18M50 48a5 5 0 1 0 .1 0M43 80V67h14v13M44 20v-4h12v4",
  ],
  "espresso-machine": [
    "M20 22h60v58H20V70h8V42h-8z",
    "M28 42h52M28 70h52M42 42v7h16v-7M58 47h12M43 59h14l-2 11H45zM32 32h1M41 32h1M68 28a4 4 0 1 0 .1 0",
  ],
  guide: [
    "M50 32q-14-9-32-6v44q18-3 32 6q14-9 32-6V26q-18-3-32 6z",
    "M50 32v44M26 39q9 0 16 4M26 51q9 0 16 4M74 39q-9 0-16 4M74 51q-9 0-16 4",
  ],
  "coffee-club": ["M22 28h56v50H22z", "M22 41h56M36 21v12M64 21v12M60 60a10 10 0 1 1-4-8m1-5v6h-6"],
}
const PARCEL = ["M50 20l28 14v32L50 80L22 66V34z", "M22 34l28 14l28-14M50 48v32"]

export function picture(handle) {
  const [shape, lines] = Object.hasOwn(DRAWINGS, handle) ? DRAWINGS[handle] : PARCEL
  return html`<svg class="picture" viewBox="0 0 100 100" aria-hidden="true">
    <path class="shape" d="${shape}" />
    <path d="${lines}" />
  </svg>`
}
