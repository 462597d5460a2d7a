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
}

function checker<Rules>(parse: (text: string) => Parsed<Rules>, format: (rules: Rules) => string) {
  return (text: string): RuleFileCheck => {
    if (!text.trim()) return { text, problems: [], to_send: null }
    const parsed = parse(text)
    return parsed.ok
      ? { text, problems: [], to_send: format(parsed.rules) }
      : { text, problems: parsed.problems, to_send: null }
  }
}

const CHECKERS = {
  shipping_file: checker(parseShippingFile, formatShippingFile),
  fulltax: checker(parseFulltax, formatFulltax),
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
