import { AMOUNT_DIFFERS, type BackendReply, type Card } from "../../backends"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { CARD_BRANDS } from "../../modules/first-data/settings/schema"
import type { FraudAction, Settings } from "../../modules/first-data/settings/schema"
import type { Cents } from "../../money"
import { wasTurnedDown } from "./charge"
import type { Payer } from "./request"

/** The gateway approves whatever the checks say. Of the rules that apply, the strictest wins. */
export function verdictOn(row: Partial<Transaction>, settings: Settings): FraudAction {
  const { street_check: street, zip_check: zip, card_code_check: cardCode } = row
  // Clover's hosted fields do not ask for the street.
  const asked = row.token ? [zip, cardCode] : [street, zip, cardCode]
  const rules: [applies: boolean, FraudAction][] = [
    [street === "mismatch", settings.on_street_mismatch],
    [zip === "mismatch", settings.on_zip_mismatch],
    [street === "mismatch" && zip === "mismatch", settings.on_street_and_zip_mismatch],
    [cardCode === "mismatch", settings.on_card_code_mismatch],
    [asked.includes("unchecked"), settings.on_unchecked],
  ]
  const actions = rules.filter(([applies]) => applies).map(([, action]) => action)
  return actions.includes("reject") ? "reject" : actions.includes("flag") ? "flag" : "accept"
}

/** What the merchant's rules make of an approved card. One that they refuse is abandoned. */
export function verdictColumns(row: Transaction, settings: Settings): Partial<Transaction> {
  if (row.outcome !== "approved" || !row.zip_check) return {}
  const abandoned = { released_at: new Date() }
  if (row.reason === AMOUNT_DIFFERS) return abandoned
  // A token's brand is known only now.
  if (row.brand && !acceptsBrand(row.brand, settings)) {
    return {
      ...abandoned,
      reason: "brand_not_accepted",
      message: "The bank approved it, but your settings do not accept this brand.",
    }
  }
  const verdict = verdictOn(row, settings)
  if (verdict === "reject") {
    const message =
      "The bank approved it, but your fraud rules reject its address or card code result."
    return { ...abandoned, verdict, reason: "rejected_by_rules", message }
  }
  // A flagged sale is authorized instead, which a spent token cannot be.
  const isReplaced = verdict === "flag" && row.operation === "sale" && !row.token
  return isReplaced ? { ...abandoned, verdict } : { verdict }
}

export function acceptsBrand(brand: string | null, settings: Settings): boolean {
  return settings.accepted_brands.includes(CARD_BRANDS.find((each) => each === brand) ?? "other")
}

/** The ledger's column holds no more. */
const LARGEST_AMOUNT = "9999999.99"

export function maxAmount(settings: Settings): Cents {
  return toCents(settings.max_amount ?? LARGEST_AMOUNT)
}

/** Whether an answer counts as a failed attempt. A duplicate does not: it was just approved. */
export function isGuess({ columns }: BackendReply): boolean {
  return wasTurnedDown(columns) && columns.reason !== "duplicate"
}

/** All that is kept of a card. */
export function cardColumns({ brand, last4, expMonth, expYear }: Card): Partial<Transaction> {
  return { brand, last4, exp_month: expMonth, exp_year: expYear }
}

export function payerColumns(payer: Payer): Partial<Transaction> {
  return payer.type === "admin"
    ? { created_by: payer.id }
    : { ip: payer.ip, network: payer.network }
}
