// The entry of /first-data/payment.js, for pages with no build step.
import { defineElement } from "./element"
import { pay } from "./pay"
import { getCheckConsent, getCheckout } from "./store-api"

const PATH = "/first-data/payment.js"

// A module has no currentScript.
const script = document.currentScript ?? document.querySelector(`script[src*="${PATH}"]`)
const source = (script as HTMLScriptElement | null)?.src ?? ""

Object.assign(globalThis, { FirstData: { pay, getCheckout, getCheckConsent } })
defineElement(source.includes(PATH) ? source.split(PATH)[0] : undefined)
