import type { Client } from "../../../demo/http/client"
import { CARD } from "../../support"
import { CHECK, DECLINED_CARD } from "../../support/money"
import type { Dice } from "../dice"
import type { Offer, Scene } from "./move"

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

/** Some card, as its gateway takes it. Now and then the form is one from before a switch. */
export function cardPayment({ dice, cardGateway }: Scene, hasPlan = false): Offer {
  const { card } = someCard(dice)
  const isForClover = cardGateway === "clover" && !hasPlan
  if (isForClover === dice.chance(0.05)) return { body: { first_data: { card } } }
  const typed = { number: card.number, cvv: card.code }
  return {
    lookUp: async ({ store }) => ({ first_data: { token: await store.simulator.token(typed) } }),
  }
}

/** A check, with the consent that this path gives. */
export async function someCheck(client: Client, path: string) {
  return { check: CHECK, consent_id: (await client.get(path)).body.consent?.id ?? "none" }
}
