import { z } from "zod"
import { CLOVER_SWITCHES, DEFAULT_CLOVER_SWITCHES } from "./clover/switches"
import { DEFAULT_REPORT_SWITCHES, REPORT_SWITCHES } from "./report/switches"

const behaviourFields = z.strictObject({
  voidPreauth: z.boolean().describe("A Preauth that was not captured can be voided"),
  voidPostauthRestoresHold: z.boolean().describe("A voided Postauth's amount is held again"),
  duplicateLockoutMinutes: z.number().min(0).describe("Same card and amount is refused; 0 is off"),
  latencyMs: z.int().min(0).max(600_000).describe("Delay of every reply"),
  roundTripMs: z.int().min(0).max(10_000).describe("The network's delay, handshakes included"),
  creditsEnabled: z.boolean().describe("The account may send Credits"),
  creditChecks: z.boolean().describe("A check can be credited"),
  periodicCancelNeedsCard: z.boolean().describe("A periodic Cancel must carry the card"),
  periodicModifyNeedsCard: z.boolean().describe("A periodic Modify must carry the card"),
  periodicLockout: z
    .enum(["none", "submit", "submit-and-modify"])
    .describe("Which calls about a later periodic bill the duplicate lockout refuses"),
  periodicNoEnd: z
    .enum(["endless", "refused", "once"])
    .describe("What becomes of a periodic bill of -1 installments"),
  acceptUtf8: z.boolean().describe("Text outside ASCII passes"),
  militaryStates: z.boolean().describe("AA, AE and AP pass as states"),
  territoryStates: z.boolean().describe("PR, GU and the other territories pass as US states"),
  refusalWording: z.enum(["plain", "vague"]).describe("Whether a refusal's text names its cause"),
  weightUnit: z.enum(["lb", "oz", "kg", "g"]).describe("Unit of <weight>, with the file in pounds"),
  fractions: z.enum(["up", "down", "nearest"]).describe("Rounding between whole-number ranges"),
  method2: z
    .enum(["by-count", "graduated"])
    .describe(
      "Shipping method 2 charges every item the rate for the total count, or the nth item the rate for n",
    ),
  method4: z.enum(["weight-per-item", "total-weight"]).describe("What picks the range in method 4"),
  refusedCertificate: z.enum(["alert", "empty-reply"]).describe("How a certificate is refused"),
  ...REPORT_SWITCHES,
  ...CLOVER_SWITCHES,
})

/** What the gateway's account settings decide, and what is not known about the gateway. */
export type Behaviour = z.infer<typeof behaviourFields>
export const BEHAVIOUR_FIELDS = behaviourFields.shape
export const behaviourChange = behaviourFields.partial()

export const DEFAULT_BEHAVIOUR: Behaviour = {
  voidPreauth: true,
  voidPostauthRestoresHold: true,
  duplicateLockoutMinutes: 10,
  latencyMs: 0,
  roundTripMs: 0,
  creditsEnabled: true,
  creditChecks: true,
  periodicCancelNeedsCard: false,
  periodicModifyNeedsCard: true,
  periodicLockout: "none",
  periodicNoEnd: "endless",
  acceptUtf8: false,
  militaryStates: true,
  territoryStates: true,
  refusalWording: "plain",
  weightUnit: "lb",
  fractions: "up",
  method2: "by-count",
  method4: "weight-per-item",
  refusedCertificate: "alert",
  ...DEFAULT_REPORT_SWITCHES,
  ...DEFAULT_CLOVER_SWITCHES,
}

export function changeBehaviour(current: Behaviour, change: Partial<Behaviour> = {}): Behaviour {
  const given = Object.entries(change).filter(([, value]) => value !== undefined)
  return { ...current, ...Object.fromEntries(given) }
}

export const DEFAULT_STORE_NUMBER = "1234567890"
const DEMO_FULLTAX = "fulltax: TX 8.25, AL 7.00, FL 7.00, NY 8.875, UT mun"
const DEMO_SHIPPING_FILE = `zone type::3::1-5,6-20,21+
remote::US::AK,HI::1::15,25,45
ground::US::1::6.50,11,19
overnight::US::2::24,38,60`

const port = z.int().min(0).max(65535)

export const simulatorOptions = z.strictObject({
  /** Where certificates and state are kept. By default a temporary folder, removed on close. */
  dir: z.string().min(1).optional(),
  port: port.default(0),
  controlPort: port.default(0),
  /** By default two above `port` if that is given and free, and otherwise any. */
  cloverPort: port.optional(),
  /** Serves Clover over TLS, under the authority in `caFile`, which no browser trusts. */
  cloverTls: z.boolean().default(false),
  storeNumber: z
    .string()
    .regex(/^[a-z\d]{1,20}$/i, "expected 1 to 20 digits or letters")
    .default(DEFAULT_STORE_NUMBER),
  /** The file's text. Null is an account that has none. */
  shippingFile: z.string().nullable().default(DEMO_SHIPPING_FILE),
  fulltax: z.string().nullable().default(DEMO_FULLTAX),
  behaviour: behaviourChange.optional(),
})
export type SimulatorOptions = z.input<typeof simulatorOptions>

/** A mistake in the options or in a control request. */
export class InputError extends Error {}

export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const causes = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join(".")}: ${message}` : message,
  )
  throw new InputError(causes.join("; "))
}
