import { CheckCircleSolid, MinusCircle, XCircleSolid } from "@medusajs/icons"
import type { ReactNode } from "react"
import { Copyable, type Fact } from "../components/facts"
import { Time } from "../components/time"
import type { Translate } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import { money } from "../lib/numbers"
import { operationName, tenderName, type Transaction } from "./words"

const CHECK_ICONS = {
  match: <CheckCircleSolid className="text-ui-tag-green-icon" />,
  mismatch: <XCircleSolid className="text-ui-tag-red-icon" />,
  unchecked: <MinusCircle className="text-ui-fg-muted" />,
}

export function idFact(
  t: Translate,
  transaction: Transaction,
  name: "gateway_order_id" | "reference" | "approval_code" | "tdate",
): Fact {
  const label = t(`transactions.fact.${name}`)
  // The ledger adds a date to an installment's id. The gateway knows it by its subscription's alone.
  const text = (name === "gateway_order_id" && transaction.schedule_id) || transaction[name]
  return [label, text && <Copyable label={t("common.copy", { what: label })} text={text} />]
}

/** The account, and what its gateway finds the payment by. */
export function accountIdFacts(
  t: Translate,
  { gateway, store_number, charge_id }: Transaction,
): Fact[] {
  if (gateway !== "clover") return [[t("common.storeNumber"), store_number]]
  const label = t("common.chargeId")
  return [
    [t("common.merchantId"), store_number],
    [label, charge_id && <Copyable label={t("common.copy", { what: label })} text={charge_id} />],
  ]
}

export function accountFacts(t: Translate, transaction: Transaction): Fact[] {
  const { gateway, environment, mode } = transaction
  return [
    ...accountIdFacts(t, transaction),
    [t("settings.label.environment"), environmentName(t, environment, gateway)],
    [t("settings.label.mode"), mode !== "live" && t(`common.mode.${mode}`)],
  ]
}

/** What finds a transaction at its gateway. */
export function lookupFacts(t: Translate, transaction: Transaction): Fact[] {
  const type =
    transaction.gateway === "clover"
      ? ""
      : t.or(`transactions.gatewayType.${transaction.operation}`, "")
  const operation = operationName(t, transaction.operation)
  return [
    idFact(t, transaction, "gateway_order_id"),
    [t("transactions.fact.operation"), type ? `${operation} (${type})` : operation],
    [t("transactions.fact.amount"), money(transaction.amount)],
    [t("transactions.fact.time"), <Time value={transaction.created_at} />],
    [t("transactions.fact.tender"), tenderName(t, transaction)],
    ...accountFacts(t, transaction),
  ]
}

/** What the bank made of the address and the card code, and what else came with the payment. */
export function paymentFacts(t: Translate, transaction: Transaction): Fact[] {
  const { checks, exp_month, exp_year, verdict, origin, tax, tax_exempt } = transaction
  const checkOf = (name: keyof NonNullable<typeof checks>): ReactNode =>
    checks &&
    transaction.method === "card" && (
      <span className="flex items-center gap-x-1.5">
        {CHECK_ICONS[checks[name]]}
        {t(`transactions.check.${checks[name]}`)}
      </span>
    )
  return [
    [
      t("transactions.fact.expiry"),
      exp_month && `${String(exp_month).padStart(2, "0")}/${exp_year}`,
    ],
    ...(["street", "zip", "card_code"] as const).map((name): Fact => [
      t(`transactions.fact.${name}`),
      checkOf(name),
    ]),
    [
      t("transactions.fact.verdict"),
      verdict && verdict !== "accept" && t(`transactions.verdict.${verdict}`),
    ],
    [t("transactions.fact.auth_response"), transaction.auth_response],
    [
      t("transactions.fact.origin"),
      origin && origin !== "eci" && t.or(`transactions.origin.${origin}`, origin),
    ],
    [t("transactions.fact.po_number"), transaction.po_number],
    [t("transactions.fact.invoice_number"), transaction.invoice_number],
    [t("transactions.fact.tax"), tax_exempt ? t("transactions.taxExempt") : tax && money(tax)],
  ]
}
