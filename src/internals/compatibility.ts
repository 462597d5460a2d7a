import type { MedusaContainer } from "@medusajs/framework/types"
import { MedusaWorkflow } from "@medusajs/framework/workflows-sdk"
import { DELIVERING_METHODS } from "./event-bus"
import { GENERATED } from "./generated"
import { CREDIT_LINES_WORKFLOW, LINKS } from "./names"

export const TESTED_VERSIONS = ["2.23.1"]

/** Those of Medusa's internals whose absence shows without moving money. */
async function missingInternals(container: MedusaContainer): Promise<string[]> {
  const methods = Object.entries({ ...GENERATED, event_bus: DELIVERING_METHODS })
  const missing = methods.flatMap(([module, names]) => {
    const service = container.resolve<Record<string, unknown>>(module, { allowUnregistered: true })
    return names.filter((name) => !service?.[name]).map((name) => `${module}.${name}()`)
  })
  if (!MedusaWorkflow.getWorkflow(CREDIT_LINES_WORKFLOW)) {
    missing.push(`the workflow ${CREDIT_LINES_WORKFLOW}`)
  }
  for (const entity of Object.values(LINKS)) {
    try {
      await container.resolve("query").graph({ entity, fields: ["id"], pagination: { take: 1 } })
    } catch {
      missing.push(`the link ${entity}`)
    }
  }
  return missing
}

/** What a merchant should know about running on this version of Medusa, or null if it is tested. */
export async function compatibilityWarning(
  container: MedusaContainer,
  version: string,
): Promise<string | null> {
  if (TESTED_VERSIONS.includes(version)) return null
  const missing = await missingInternals(container)
  const found = missing.length
    ? `It lacks ${missing.join(", ")}, so payments may fail. Go back to a tested version.`
    : "All that could be checked at start is there. Try a payment, an order edit and a refund before you go live."
  return `First Data's plugin was tested with Medusa ${TESTED_VERSIONS.join(", ")}, and this is ${version}. ${found}`
}
