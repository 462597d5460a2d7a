import { MESSAGES, type MessageKey, type Messages } from "../messages"
import type { Checkout, Problem } from "../types"
import { setText } from "./dom"

type Values = Record<string, string | number>

const fillIn = (text: string, values: Values): string =>
  text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole))

/** The form's words. They can change while it is shown, without losing what has been typed. */
export class Wording {
  private messages: Messages = {}
  private locale = ""
  private readonly writers: (() => void)[] = []

  /** @param more The English of keys that the payment form does not have. */
  constructor(private readonly more: Messages = {}) {}

  use(messages: Messages | undefined, locale: string): void {
    this.messages = messages ?? {}
    this.locale = locale
    for (const write of this.writers) write()
  }

  /** Runs `write` now, and whenever the words change. */
  bind(write: () => void): void {
    this.writers.push(write)
    write()
  }

  say(key: MessageKey, values: Values = {}): string {
    return fillIn(
      this.messages[key] ?? this.more[key] ?? (MESSAGES as Messages)[key] ?? key,
      values,
    )
  }

  node(key: MessageKey): Text {
    const node = new Text()
    this.bind(() => setText(node, this.say(key)))
    return node
  }

  explain({ code, message }: Problem, checkout?: Checkout): string {
    // The law requires TeleCheck's notice word for word.
    if (code === "check_declined") return message
    const key = `error.${code}` as const
    const general = message === MESSAGES["error.refused"] ? this.say("error.refused") : undefined
    const own = this.messages[key] ?? (MESSAGES as Messages)[key] ?? general
    if (!own || (!checkout && own.includes("{amount}"))) return message
    return fillIn(own, checkout ? { amount: this.money(checkout) } : {})
  }

  money({ amount, currency_code }: Pick<Checkout, "amount" | "currency_code">): string {
    const style = { style: "currency", currency: currency_code } as const
    return this.inLocale((locale) => Number(amount).toLocaleString(locale, style))
  }

  protected inLocale<T>(format: (locale: string) => T): T {
    try {
      return format(this.locale)
    } catch {
      // A page's `lang` may be missing or malformed.
      return format("en-US")
    }
  }
}
