import type { BackendReply, Card } from "../../backends"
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
  const rules: [applies: boolean, FraudAction][] = [
    [street === "mismatch", settings.on_street_mismatch],
    [zip === "mismatch", settings.on_zip_mismatch],
    [street === "mismatch" && zip === "mismatch", settings.on_street_and_zip_mismatch],
    [cardCode === "mismatch", settings.on_card_code_mismatch],
    [[street, zip, cardCode].includes("unchecked"), settings.on_unchecked],
  ]
  const actions = rules.filter(([applies]) => applies).map(([, action]) => action)
  return actions.includes("reject") ? "reject" : actions.includes("flag") ? "flag" : "accept"
}

export function acceptsBrand({ brand }: Card, settings: Settings): boolean {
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
