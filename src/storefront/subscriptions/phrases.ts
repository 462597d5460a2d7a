import creditCardType from "credit-card-type"
import { Wording } from "../form/wording"
import { SUBSCRIPTION_MESSAGES } from "./messages"
import type { Address, Interval, Subscription } from "./types"

/** The words for a subscription's facts, in the page's locale. */
export class Phrases extends Wording {
  constructor() {
    super(SUBSCRIPTION_MESSAGES)
  }

  dollars(amount: string): string {
    return this.money({ amount, currency_code: "usd" })
  }

  price(amount: string, { count, unit }: Interval): string {
    const key = `subscriptions.${unit}${count === 1 ? "" : "s"}` as const
    return this.say(key, { amount: this.dollars(amount), count })
  }

  /** A date without a time is midnight UTC, and in another zone could show as another day. */
  day(date: string | null): string {
    const style = { dateStyle: "long", timeZone: "UTC" } as const
    return date ? this.inLocale((locale) => new Date(date).toLocaleDateString(locale, style)) : ""
  }

  card({ brand, last4, exp_month, exp_year }: Subscription["card"]): string {
    return this.say("subscriptions.card.summary", {
      brand: creditCardType.getTypeInfo(brand)?.niceType ?? this.say("card"),
      last4,
      expiry: `${String(exp_month).padStart(2, "0")}/${exp_year}`,
    })
  }

  country(code: string): string {
    const upper = code.toUpperCase()
    const names = this.inLocale((locale) => new Intl.DisplayNames(locale, { type: "region" }))
    return names.of(upper) ?? upper
  }

  address(address: Address | null): string {
    const { first_name, last_name, company, address_1, address_2, city } = address ?? {}
    const { province, postal_code, country_code } = address ?? {}
    const isAbroad = country_code && country_code.toLowerCase() !== "us"
    return [
      [first_name, last_name],
      ...[company, address_1, address_2, city].map((line) => [line]),
      [province, postal_code],
      [isAbroad && this.country(country_code)],
    ]
      .map((words) => words.filter(Boolean).join(" "))
      .filter(Boolean)
      .join(", ")
  }
}
