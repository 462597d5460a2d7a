import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { decodeText, parseFulltax, parseShippingFile, type Problem } from "../../../../../rates"
import { withFieldProblems } from "../../../../field-problems"

export interface RuleFileCheck {
  text: string
  problems: Problem[]
}

const PARSERS = { shipping_file: parseShippingFile, fulltax: parseFulltax }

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
  const parsed = text.trim() ? PARSERS[file](text) : null
  res.json({ text, problems: parsed?.ok === false ? parsed.problems : [] } satisfies RuleFileCheck)
})
