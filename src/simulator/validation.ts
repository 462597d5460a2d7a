import { checkAddresses } from "./addresses"
import { FIELDS } from "./fields"
import type { Behaviour } from "./options"
import { blocked, declined, ERRORS, invalid } from "./refusals"
import { ENTITIES, type Fields, type Request } from "./request"

const PERIODIC_COMMENTS = 100
const MAX_ITEMS = 20

/** Refuses what the gateway would in a request of any type. */
export function checkFields(request: Request, behaviour: Behaviour): void {
  const { payment, shipping, creditcard, transactiondetails, billing, items } = request
  const amounts = [
    ...Object.values(payment ?? {}),
    shipping?.total,
    ...items.map((item) => item.fields.price),
  ]
  const breaksSchema =
    (!request.isAscii && !behaviour.acceptUtf8) ||
    amounts.some((amount) => /[$,]/.test(amount ?? "")) ||
    (creditcard?.cardexpyear?.length ?? 0) > 2 ||
    items.length > MAX_ITEMS ||
    items.some(({ fields }) => !/^\d{1,15}$/.test(fields.quantity ?? ""))
  if (breaksSchema) throw invalid(ERRORS.xml)

  const values = valuesOf(request)
  if (request.hasStrayElement || values.some(({ longest }) => longest === undefined)) {
    throw invalid(ERRORS.unknownField)
  }
  const tooLong =
    values.some(({ text, longest = 0 }) => text.length > longest) ||
    (request.periodic && (request.notes?.comments?.length ?? 0) > PERIODIC_COMMENTS)
  if (tooLong) throw declined(ERRORS.tooLong)
  if (!request.ordertype.startsWith("CALC")) checkAddresses(request, behaviour)

  if (/[^\w-]/.test(transactiondetails?.oid ?? "")) throw invalid(ERRORS.format)
  if (billing?.email && !/^[^@\s]+@[^@\s]+$/.test(billing.email)) {
    throw invalid("Invalid e-mail address.")
  }
}

/** Every value of a request, with its field's limit if there is such a field. */
function valuesOf(request: Request): { text: string; longest?: number }[] {
  const measure = (entity: keyof typeof FIELDS, fields: Fields = {}): ReturnType<typeof valuesOf> =>
    Object.entries(fields).map(([name, text = ""]) => ({ text, longest: FIELDS[entity][name] }))
  return [
    ...ENTITIES.flatMap((entity) => measure(entity, request[entity])),
    ...request.items.flatMap(({ fields }) => measure("item", fields)),
    ...request.items.flatMap(({ options }) => options.flatMap((each) => measure("option", each))),
  ]
}

/** Cents, from up to 14 digits and 2 decimals. That is more than a number holds exactly. */
export function parseAmount(text: string | undefined): bigint | undefined {
  const match = /^(?=\.?\d)(\d{0,14})(?:\.(\d{0,2}))?$/.exec(text ?? "")
  return match ? BigInt(`${match[1]}${(match[2] ?? "").padEnd(2, "0")}`) : undefined
}

export function formatAmount(cents: bigint): string {
  return `${cents / 100n}.${String(cents % 100n).padStart(2, "0")}`
}

function amountOf(text: string | undefined): bigint {
  const cents = parseAmount(text)
  if (cents === undefined) throw invalid(ERRORS.amount)
  return cents
}

/** The charge total in cents, once its parts and items are seen to add up. */
export function chargeOf({ payment = {}, items }: Request, least: 0 | 1 = 1): number {
  const total = amountOf(payment.chargetotal)
  if (total < least) throw invalid(ERRORS.amount)
  const extras = [payment.tax, payment.vattax, payment.shipping]
    .map((part) => amountOf(part ?? "0"))
    .reduce((sum, part) => sum + part)
  const itemTotal = items
    .map(({ fields }) => amountOf(fields.price) * BigInt(fields.quantity ?? 0))
    .reduce((sum, line) => sum + line, 0n)

  // The manual's purchasing-card example sends tax with no subtotal, and that is no breakdown.
  // Parts that exceed the total cannot add up, whatever the subtotal.
  if (payment.subtotal !== undefined) {
    const subtotal = amountOf(payment.subtotal)
    if (subtotal + extras !== total) throw invalid(ERRORS.parts)
    if (items.length > 0 && itemTotal !== subtotal) throw invalid(ERRORS.itemTotal)
  } else if (itemTotal + extras > total) {
    throw invalid(ERRORS.parts)
  }
  if (total > Number.MAX_SAFE_INTEGER) throw blocked(ERRORS.overLimit)
  return Number(total)
}
