import type { Client } from "../../../demo/http/client"
import { CARD } from "../../support"
import { CHECK, DECLINED_CARD } from "../../support/money"
import type { Dice } from "../dice"

export const PROVIDERS: Record<string, string> = {
  card: "pp_first-data_card",
  check: "pp_first-data_check",
  system: "pp_system_default",
}

/** What a payment may ask of the gateway. */
export const PAYING = ["PREAUTH", "SALE", "VOID"]

const TROUBLES = [{ code: "999" }, { number: "4000000000000010" }, { number: DECLINED_CARD }]

/** Mostly a good card. Otherwise one that the fraud rules reject or flag, or the bank declines. */
export const someCard = (dice: Dice) => ({
  card: { ...CARD, exp_year: 2060, ...(dice.chance(0.2) && dice.pick(TROUBLES)) },
})

/** A check, with the consent that this path gives. */
export async function someCheck(client: Client, path: string) {
  return { check: CHECK, consent_id: (await client.get(path)).body.consent?.id ?? "none" }
}
