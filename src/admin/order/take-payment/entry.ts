import type { Channel } from "../../../api/admin/first-data/orders/[id]/channel"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import type { OrderView } from "../../../api/admin/first-data/orders/[id]/view"
import type { Charge } from "../../hooks/order"

/** "hosted" is a card typed into Clover's fields. The rest go to the Global Gateway. */
export type TenderKind = "hosted" | "keyed" | "check" | "swiped"

export const CHANNELS = ["phone", "mail", "counter"] as const satisfies Channel[]

/** Named as in the request, so that the server's problems find their fields. */
export const BLANK = {
  channel: "phone" as Channel,
  kind: "hosted" as TenderKind,
  number: "",
  exp_month: "",
  exp_year: "",
  code: "",
  track: "",
  phone_approval: "",
  routing: "",
  account: "",
  account_type: "personal_checking",
  check_number: "",
  bank_name: "",
  bank_state: "",
  license_number: "",
  license_state: "",
  /** The wording that the customer agreed to. */
  consent_id: "",
  po_number: "",
  invoice_number: "",
  tax_exempt: false,
}

export type Entry = typeof BLANK

export function kindsFor(
  { methods }: DueView,
  channel: Channel,
  { clover, has_global_gateway }: Pick<OrderView, "clover" | "has_global_gateway">,
): TenderKind[] {
  const takesCards = methods.includes("card")
  const hasOwnFields = takesCards && (!clover || has_global_gateway)
  const offered: Record<TenderKind, boolean> = {
    hosted: takesCards && clover !== null,
    keyed: hasOwnFields,
    check: methods.includes("check"),
    swiped: hasOwnFields && channel === "counter",
  }
  return (Object.keys(offered) as TenderKind[]).filter((kind) => offered[kind])
}

/** Read from the ledger, so that the drawer can be closed for as long as the call takes. */
export function openReferral(charges: Charge[]): Charge["opening"] | undefined {
  const last = charges
    .map(({ opening }) => opening)
    .findLast(({ outcome, reason }) => outcome === "approved" || reason === "call_voice_center")
  return last?.outcome === "approved" ? undefined : last
}

const TENDER_FIELDS = {
  hosted: [],
  keyed: ["number", "exp_month", "exp_year", "code"],
  swiped: ["track"],
  check: [
    "routing",
    "account",
    "account_type",
    "check_number",
    "bank_name",
    "bank_state",
    "license_number",
    "license_state",
  ],
} satisfies Record<TenderKind, (keyof Entry)[]>

/** What was typed for another kind of tender is not sent. */
export function bodyOf(entry: Entry, amount: string): object {
  const { channel, kind, consent_id, phone_approval, po_number, invoice_number } = entry
  const fields = Object.fromEntries(TENDER_FIELDS[kind].map((name) => [name, entry[name]]))
  const tender = kind === "check" ? { check: fields, consent_id } : { card: fields, phone_approval }
  return {
    channel,
    // Left out, it is true for an order without tax.
    tax_exempt: entry.tax_exempt || undefined,
    first_data: { ...tender, po_number, invoice_number, expected_total: amount },
  }
}
