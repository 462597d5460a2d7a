import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { decodeText, formatFulltax, formatShippingFile } from "../../../../../rates"
import { parseFulltax, parseShippingFile, type Parsed, type Problem } from "../../../../../rates"
import { withFieldProblems } from "../../../../input/field-problems"

export interface RuleFileCheck {
  text: string
  problems: Problem[]
  /** In the gateway's own form. Null for a file that is empty or has a problem. */
  to_send: string | null
  /** The states that only the gateway can tax. */
  municipal_states: string[]
}

function check<Rules>(
  text: string,
  parse: (text: string) => Parsed<Rules>,
  describe: (rules: Rules) => Partial<RuleFileCheck>,
): RuleFileCheck {
  const blank = { text, problems: [], to_send: null, municipal_states: [] }
  if (!text.trim()) return blank
  const parsed = parse(text)
  return { ...blank, ...(parsed.ok ? describe(parsed.rules) : { problems: parsed.problems }) }
}

const CHECKERS = {
  shipping_file: (text: string) =>
    check(text, parseShippingFile, (rules) => ({ to_send: formatShippingFile(rules) })),
  fulltax: (text: string) =>
    check(text, parseFulltax, (rules) => ({
      to_send: formatFulltax(rules),
      municipal_states: Object.keys(rules.states).filter(
        (state) => rules.states[state]?.kind === "municipal",
      ),
    })),
}

const bodySchema = z.strictObject({
  file: z.enum(["shipping_file", "fulltax"]),
  content: z.string(),
  /** An uploaded file comes as it is, because a browser would take any bytes for UTF-8. */
  encoding: z.enum(["text", "base64"]).default("text"),
})

/** Reads a rule file without saving it. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { file, content, encoding } = bodySchema.parse(req.body)
  const text = decodeText(encoding === "base64" ? Buffer.from(content, "base64") : content)
  res.json(CHECKERS[file](text))
})
