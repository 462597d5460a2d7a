import path from "node:path"
import axe from "axe-core"
import type { Locator, Page } from "playwright-core"

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true })

export const section = (page: Page, name: string) => page.getByRole("region", { name, exact: true })

/** Waits until the text is on screen. */
export const sees = (within: Page | Locator, text: string | RegExp) =>
  within.getByText(text).first().waitFor()

export async function openDrawer(opener: Locator): Promise<Locator> {
  await opener.click()
  const drawer = opener.page().getByRole("dialog")
  await drawer.waitFor()
  return drawer
}

export async function submit(drawer: Locator, name: string | RegExp = "Save"): Promise<void> {
  await button(drawer, name).click()
  await drawer.waitFor({ state: "detached" })
}

export async function choose(drawer: Locator, label: string, option: string): Promise<void> {
  await drawer.getByRole("combobox", { name: label, exact: true }).click()
  await drawer.page().getByRole("option", { name: option, exact: true }).click()
}

/**
 * Checks the plugin's part of the page for untranslated keys and with axe. With SCREENSHOTS set to
 * a folder, it also saves the page there, light and dark.
 */
export async function inspect(page: Page, name: string): Promise<void> {
  if (process.env.SCREENSHOTS) await photograph(page, path.join(process.env.SCREENSHOTS, name))
  expect(await page.locator("body").innerText()).not.toMatch(
    /\b(common|settings|connection|checklist|rules|transactions|order|attention|recurring|reconcile|holds)\.[a-z]\w+|\{\{/,
  )
  const ours = (await page.getByRole("dialog").count())
    ? "[role=dialog] :is(form, dl, ul)"
    : "main [role=region]"
  await page.evaluate(axe.source)
  // The colours are Medusa's own, and so are the nameless buttons on its combobox's chips.
  const context = { include: ours, exclude: "button[tabindex='-1']" }
  const options = { rules: { "color-contrast": { enabled: false } } }
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run(${JSON.stringify(context)}, ${JSON.stringify(options)})`,
  )
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([])
}

async function photograph(page: Page, file: string): Promise<void> {
  for (const theme of ["dark", "light"]) {
    await page.evaluate(`document.documentElement.className = "${theme}"`)
    await page.screenshot({ path: `${file}-${theme}.png`, animations: "disabled" })
  }
}
