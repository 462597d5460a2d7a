import { html, isRepeatedClick } from "./dom"
import type { Wording } from "./wording"

/** The authorization that NACHA's rules put before every debit, with Authorize and Cancel. */
export class Authorization {
  readonly root: HTMLDialogElement
  private readonly text = html("p", { id: "consent", class: "terms" })
  private readonly changed: HTMLElement

  constructor(words: Wording) {
    // The focus starts on the heading, so that a key still held down authorizes nothing.
    const heading = { id: "authorization", tabindex: -1, autofocus: true }
    const accept = html("button", { part: "button" }, words.node("authorization.accept"))
    const cancel = html("button", { part: "secondary-button" }, words.node("authorization.cancel"))
    this.changed = html("p", { part: "alert" }, words.node("authorization.changed"))
    this.root = html(
      "dialog",
      { part: "dialog", "aria-labelledby": heading.id, "aria-describedby": this.text.id },
      html("h2", heading, words.node("authorization")),
      this.changed,
      this.text,
      html("div", { class: "actions" }, accept, cancel),
    )
    accept.addEventListener("click", (event) => isRepeatedClick(event) || this.root.close("yes"))
    cancel.addEventListener("click", (event) => isRepeatedClick(event) || this.root.close())
  }

  /** Whether the shopper accepts this text. Escape is Cancel. */
  async ask(text: string, hasChanged: boolean): Promise<boolean> {
    if (!this.root.isConnected) return false
    this.text.textContent = text
    this.changed.hidden = !hasChanged
    this.root.returnValue = ""
    this.root.showModal()
    await new Promise((closed) => this.root.addEventListener("close", closed, { once: true }))
    return this.root.returnValue === "yes"
  }
}
