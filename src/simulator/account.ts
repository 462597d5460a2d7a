import { parseFulltax, parseShippingFile } from "../rates"
import type { Parsed, ShippingRules, TaxRules } from "../rates"
import type { Books } from "./books"
import { InputError, type Behaviour } from "./options"

export type Rules = { shipping: ShippingRules | null; tax: TaxRules | null }

/** The one merchant account that a simulator serves. */
export type Account = {
  readonly storeNumber: string
  readonly books: Books
  behaviour: Behaviour
  rules: Rules
}

/** Replaces the files that are given, or throws and replaces neither. */
export function changeRules(
  current: Rules,
  { shippingFile, fulltax }: { shippingFile?: string | null; fulltax?: string | null },
): Rules {
  return {
    shipping: load("The shipping file", shippingFile, parseShippingFile, current.shipping),
    tax: load("The fulltax line", fulltax, parseFulltax, current.tax),
  }
}

function load<Loaded>(
  name: string,
  text: string | null | undefined,
  parse: (text: string) => Parsed<Loaded>,
  current: Loaded | null,
): Loaded | null {
  if (text === undefined) return current
  if (text === null) return null
  const parsed = parse(text)
  if (parsed.ok) return parsed.rules
  const causes = parsed.problems.map(({ line, message }) => `line ${line}: ${message}`)
  throw new InputError(`${name} cannot be used:\n${causes.join("\n")}`)
}
