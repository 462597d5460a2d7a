import type { Method } from "../types"
import { html } from "./dom"
import type { Wording } from "./wording"

export const METHODS: Method[] = ["card", "check"]
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 }

/** Shows one method's panel, under tabs if there is a choice. */
export class MethodTabs {
  readonly root = html("div", { role: "tablist", part: "tabs" })
  isLocked = false
  private selected: Method = "card"
  private offered: Method[] = []
  private wasPicked = false
  private readonly tabs = new Map<Method, HTMLElement>()

  constructor(
    words: Wording,
    private readonly panels: Record<Method, HTMLElement>,
    private readonly onChange: () => void,
  ) {
    words.bind(() => this.root.setAttribute("aria-label", words.say("methods")))
    for (const method of METHODS) {
      panels[method].id = `${method}-panel`
      const attributes = { id: `${method}-tab`, role: "tab", "aria-controls": panels[method].id }
      const tab = html("button", { type: "button", ...attributes }, words.node(method))
      tab.addEventListener("click", () => this.choose(method))
      panels[method].setAttribute("aria-labelledby", tab.id)
      this.tabs.set(method, tab)
      this.root.append(tab)
    }
    this.root.addEventListener("keydown", (event) => {
      const { offered } = this
      const step = STEPS[event.key]
      const next = step && (offered.indexOf(this.selected) + step) % offered.length
      const place = next ?? { Home: 0, End: -1 }[event.key]
      if (place === undefined) return
      event.preventDefault()
      this.choose(offered.at(place)!)
    })
  }

  /** The method whose panel is shown. */
  get shown(): Method | null {
    return this.offered.length ? this.selected : null
  }

  /** `chosen` is what the shopper chose before this form. A tab that they pick here outranks it. */
  offer(methods: Method[], chosen: Method | null): void {
    this.offered = METHODS.filter((method) => methods.includes(method))
    if (chosen && !this.wasPicked) this.selected = chosen
    if (!methods.includes(this.selected)) this.selected = this.offered[0] ?? "card"
    this.draw()
  }

  private choose(method: Method): void {
    if (this.isLocked || method === this.selected) return
    this.selected = method
    this.wasPicked = true
    this.draw()
    this.tabs.get(method)?.focus()
    this.onChange()
  }

  private draw(): void {
    this.root.hidden = this.offered.length < 2
    for (const [method, tab] of this.tabs) {
      const isSelected = method === this.selected
      tab.tabIndex = isSelected ? 0 : -1
      tab.setAttribute("aria-selected", String(isSelected))
      tab.setAttribute("part", isSelected ? "tab selected-tab" : "tab")
      this.panels[method].hidden = !isSelected || !this.offered.length
      this.panels[method].setAttribute("role", this.root.hidden ? "group" : "tabpanel")
    }
  }
}
