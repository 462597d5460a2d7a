import { CARD } from "../support"

/** The input in one of Clover's frames, in a page, a payment form or the admin's drawer. */
export const cloverInput = (within, title: string) =>
  within.frameLocator(`iframe[title="${title}"]`).locator("input")

/** Types a card into Clover's frames, in the storefront or the admin. */
export async function typeCloverCard(
  within,
  { number = CARD.number, expiry = `03/${CARD.exp_year}`, code = CARD.code, zip = "78701" } = {},
) {
  const inputs = [number, expiry, code, zip].entries()
  const frames = within.locator("[id^=first-data-] > iframe")
  for (const [place, text] of inputs) {
    await frames.nth(place).contentFrame().locator("input").fill(text)
  }
}

/** What Clover's script has put into the page. */
export const cloverParts = (page) =>
  page.evaluate(() => ({
    scripts: document.querySelectorAll("script[src$='/sdk.js']").length,
    frames: document.querySelectorAll("iframe").length,
    footers: document.querySelectorAll(".clover-footer").length,
  }))
