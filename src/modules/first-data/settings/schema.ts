import { z } from "zod"
import { regionCode } from "../../../places"
import { parseFulltax, parseShippingFile } from "../../../rates"
import { readDollars } from "../../../typed-numbers"

export const ENVIRONMENTS = ["production", "staging", "simulator"] as const
export const GATEWAYS = ["global_gateway", "clover"] as const
export const MODES = ["live", "good", "decline", "duplicate"] as const
export const WEIGHT_UNITS = ["g", "kg", "oz", "lb"] as const
export const OPTIONAL_PARTS = ["tax", "shipping"] as const
export const CARD_BRANDS = [
  "visa",
  "mastercard",
  "american-express",
  "discover",
  "diners-club",
  "jcb",
  "other",
] as const

export type OptionalPart = (typeof OPTIONAL_PARTS)[number]
export type Gateway = (typeof GATEWAYS)[number]
export type Environment = (typeof ENVIRONMENTS)[number]

export const storeNumberSchema = z
  .string()
  .transform((typed) => typed.replace(/\s/g, ""))
  .pipe(z.string().regex(/^[\w-]{1,20}$/, "A store number is 1 to 20 digits or letters."))

export const merchantIdSchema = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z0-9]{13}$/, "A merchant id is 13 letters and digits.")
export const cloverTokenSchema = z
  .string()
  .trim()
  .regex(/^[\w.-]{8,200}$/, "Paste the token alone, as Clover's dashboard shows it.")

export function typedInteger(min: number, max: number): z.ZodInt {
  const message = `Enter a whole number from ${min} to ${max}.`
  return z.int(message).min(min, message).max(max, message)
}

/** Postgres stores neither a NUL nor half of a surrogate pair. */
function oneLine(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .max(maxLength, `Use at most ${maxLength} characters.`)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, "Use one line of plain text.")
}

const priceSource = z.enum(["gateway", "rule_files"])
const fraudAction = z.enum(["accept", "flag", "reject"])

const DOLLARS_RULE = "Enter dollars and cents, such as 500.00."

/** Gives plain dollars, as "1234.50". */
export const typedDollars = z
  .union([z.string(), z.number()], DOLLARS_RULE)
  .transform((typed, context) => {
    const { value, problem } = readDollars(typed)
    const cause = problem === "ambiguous" ? "The separator could mark thousands or cents. " : ""
    if (problem) context.addIssue(cause + DOLLARS_RULE)
    return value ?? z.NEVER
  })
  .refine((amount) => Number(amount) < 10_000_000, "Enter less than ten million dollars.")

const dollarAmount = typedDollars.refine(
  (amount) => Number(amount) > 0,
  "Enter an amount above zero, or leave it empty.",
)

const state = z.string().transform((typed, context) => {
  const code = regionCode(typed)
  if (!code) context.addIssue(`"${typed.slice(0, 40)}" is not a US state.`)
  return code ?? z.NEVER
})

const states = z
  .array(state)
  .max(100)
  .transform((codes) => [...new Set(codes)])

const carriers = z
  .array(
    z.strictObject({
      number: typedInteger(0, 9999),
      name: oneLine(80).min(1, "Name the carrier."),
    }),
  )
  .max(50, "List at most 50 carriers.")
  .refine(
    (list) => new Set(list.map(({ number }) => number)).size === list.length,
    "Each carrier needs a number of its own.",
  )

type RuleFileParser = (
  text: string,
) => { ok: true } | { ok: false; problems: readonly { line: number | null; message: string }[] }

function ruleFile(parse: RuleFileParser): z.ZodString {
  return z.string().superRefine((text, context) => {
    if (/\p{Cs}/u.test(text)) context.addIssue("This is not plain text.")
    const parsed = text.trim() ? parse(text) : null
    if (!parsed || parsed.ok) return
    for (const { line, message } of parsed.problems) {
      context.addIssue(line ? `Line ${line}: ${message}` : message)
    }
  })
}

const ids = z.array(oneLine(100).min(1)).max(500, "Choose at most 500.")

export const settingsSchema = z.strictObject({
  environment: z.enum(ENVIRONMENTS),

  card_gateway: z.enum(GATEWAYS),
  capture: z.enum(["manual", "automatic", "if_nothing_ships"]),
  capture_on_fulfillment: z.boolean(),
  mode: z.enum(MODES),
  email_receipts: z.boolean(),
  send_items: z.boolean(),
  payment_reminder_days: typedInteger(0, 60),
  limit_periodic_bills: z.boolean(),

  on_street_mismatch: fraudAction,
  on_zip_mismatch: fraudAction,
  on_street_and_zip_mismatch: fraudAction,
  on_card_code_mismatch: fraudAction,
  on_unchecked: fraudAction,
  accepted_brands: z.array(z.enum(CARD_BRANDS)).min(1, "Accept at least one brand."),
  max_amount: dollarAmount.nullable(),
  require_card_code: z.boolean(),
  failed_attempts_per_cart: typedInteger(1, 1000),
  failed_attempts_per_ip: typedInteger(1, 100_000),
  keep_ip_days: typedInteger(1, 3650),

  trading_name: oneLine(100),
  // It may have letters, as in 1-800-FLOWERS.
  support_phone: oneLine(40).regex(/^$|\d{3}/, "Give a phone number, such as 512-555-0199."),

  shipping_source: priceSource,
  carriers,
  store_weight_unit: z.enum(WEIGHT_UNITS),
  file_weight_unit: z.enum(WEIGHT_UNITS),
  default_weight: z
    .number("Enter a number.")
    .min(0, "Enter zero or more.")
    .max(1e9, "This is too heavy."),
  shipping_total_after_discounts: z.boolean(),
  shipping_file: ruleFile(parseShippingFile),
  fulltax: ruleFile(parseFulltax),
  tax_source: priceSource,
  on_incomplete_address: z.enum(["refuse", "use_medusa_rates"]),
  shipping_taxed_states: states,
  tax_exempt_customer_group_ids: ids,
  tax_exempt_product_type_ids: ids,
  on_outage: z.enum(["refuse", "use_rule_files"]),

  // Answers to the checklist, which change no price.
  shipping_untaxed_states: states,
  skipped_setup: z.array(z.enum(OPTIONAL_PARTS)).transform((parts) => [...new Set(parts)]),
})

export type Settings = z.output<typeof settingsSchema>
export type FraudAction = z.output<typeof fraudAction>

export const DEFAULT_SETTINGS: Settings = {
  environment: "staging",

  card_gateway: "global_gateway",
  capture: "manual",
  capture_on_fulfillment: false,
  mode: "live",
  email_receipts: false,
  send_items: true,
  payment_reminder_days: 7,
  limit_periodic_bills: false,

  on_street_mismatch: "accept",
  on_zip_mismatch: "accept",
  on_street_and_zip_mismatch: "flag",
  on_card_code_mismatch: "reject",
  on_unchecked: "accept",
  accepted_brands: [...CARD_BRANDS],
  max_amount: null,
  require_card_code: true,
  failed_attempts_per_cart: 5,
  failed_attempts_per_ip: 30,
  keep_ip_days: 180,

  trading_name: "",
  support_phone: "",

  shipping_source: "gateway",
  carriers: [],
  store_weight_unit: "g",
  file_weight_unit: "lb",
  default_weight: 0,
  shipping_total_after_discounts: false,
  shipping_file: "",
  fulltax: "",
  tax_source: "gateway",
  on_incomplete_address: "refuse",
  shipping_taxed_states: [],
  tax_exempt_customer_group_ids: [],
  tax_exempt_product_type_ids: [],
  on_outage: "refuse",

  shipping_untaxed_states: [],
  skipped_setup: [],
}

const accountChange = z.strictObject({
  store_number: storeNumberSchema,
  /** PEM text, or a PEM or PKCS#12 file in base64. Left out, the saved certificate stays. */
  certificate: z.string().min(1).optional(),
  passphrase: z.string().max(1000).optional(),
})

const cloverChange = z.strictObject({
  merchant_id: merchantIdSchema,
  public_token: cloverTokenSchema,
  /** Left out, the saved token stays. */
  private_token: cloverTokenSchema.optional(),
})

/** Any of the settings. With `version`, the save is refused if someone else has saved since. */
export const settingsChangeSchema = settingsSchema.partial().extend({
  version: z.int().min(0).optional(),
  accounts: z.partialRecord(z.enum(ENVIRONMENTS), accountChange).optional(),
  clover: z.partialRecord(z.enum(ENVIRONMENTS), cloverChange).optional(),
})

export type AccountChange = z.output<typeof accountChange>
export type SettingsChange = z.output<typeof settingsChangeSchema>
export type CloverChange = z.output<typeof cloverChange>
