import { randomBytes } from "node:crypto"
import { z } from "zod"
import type { Books } from "../books"
import { ADDRESS_RESULTS, BRANDS, passesLuhn, WRONG_CODE } from "../card"
import type { Quirk, Token } from "./charge"
import { invalid } from "./refusal"

const QUIRKS: Partial<Record<string, Quirk>> = {
  "4000000000000002": "declines",
  "4005571702222222": "declines",
  "4000000000000085": "approves-half",
  "4000000000005126": "fails-refunds",
}
const BRAND_NAMES: Partial<Record<string, string>> = { mastercard: "MC", diners: "DINERS_CLUB" }
const CHECK_WORDS: Partial<Record<string, string>> = { Y: "pass", N: "failed", X: "unavailable" }

const text = z.union([z.string(), z.number().transform(String)]).catch("")
const cardFields = z.object({
  number: text,
  exp_month: text,
  exp_year: text,
  cvv: text,
  address_line1: text,
  address_zip: text,
})

export function createToken(books: Books, input: unknown): object {
  const { data } = cardFields.safeParse(input)
  if (!data?.number) throw invalid("A card number is needed.")
  const { number, cvv } = data
  if (!/^\d+$/.test(number) || !passesLuhn(number)) {
    throw invalid("The card number is incorrect.", "incorrect_number")
  }
  const { brand } =
    BRANDS.find(({ prefix, lengths }) => prefix.test(number) && lengths.includes(number.length)) ??
    {}
  if (!brand) throw invalid("This kind of card is not supported.", "invalid_card_type")

  const exp_month = data.exp_month.padStart(2, "0")
  const exp_year = data.exp_year.replace(/^\d\d$/, "20$&")
  const expiry = `${exp_year}-${exp_month}`
  if (!/^\d{4}-(0[1-9]|1[0-2])$/.test(expiry)) throw invalid("The expiry date is not valid.")
  if (expiry < new Date(books.now()).toISOString().slice(0, 7)) {
    throw invalid("The card has expired.", "expired_card")
  }
  if (!/^\d{3,4}$/.test(cvv)) throw invalid("The card code is not valid.", "incorrect_cvc")

  const [street, zip] = ADDRESS_RESULTS[number] ?? ""
  const token: Token = {
    id: `clv_1TST${randomBytes(10).toString("hex")}`,
    card: {
      brand: BRAND_NAMES[brand] ?? brand.toUpperCase(),
      first6: number.slice(0, 6),
      last4: number.slice(-4),
      exp_month,
      exp_year,
    },
    checks: {
      cvc_check: WRONG_CODE.test(cvv) ? "failed" : "pass",
      address_line1_check: addressCheck(data.address_line1, street),
      address_zip_check: addressCheck(data.address_zip, zip),
    },
    quirk: QUIRKS[number],
  }
  books.save({ token })
  return { id: token.id, object: "token", card: token.card }
}

function addressCheck(typed: string, fixedLetter: string | undefined): string | undefined {
  if (fixedLetter) return CHECK_WORDS[fixedLetter]
  if (typed) return typed.startsWith("99999") ? "failed" : "pass"
}
