// The entry of /first-data/payment.js, for pages with no build step.
import { defineElement } from "./element"
import { pay } from "./pay"
import { getCheckConsent, getCheckout } from "./store-api"
import { defineSubscriptionsWith } from "./subscriptions/element"

const PATH = "/first-data/payment.js"

// A module has no currentScript.
const script = document.currentScript ?? document.querySelector(`script[src*="${PATH}"]`)
const source = (script as HTMLScriptElement | null)?.src ?? ""

Object.assign(globalThis, { FirstData: { pay, getCheckout, getCheckConsent } })
const backendUrl = source.includes(PATH) ? source.split(PATH)[0] : undefined
defineElement(backendUrl)
// A payment page stays small by not loading this.
defineSubscriptionsWith(
  (store) => import(`${backendUrl ?? store.backendUrl}/first-data/subscriptions.js`),
  backendUrl,
)
