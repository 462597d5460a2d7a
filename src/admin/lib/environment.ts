import type { Environment, Gateway } from "../../modules/first-data/settings/schema"
import type { Translate } from "../hooks/use-text"

/** What the settings call staging is, at Clover, the sandbox. */
export function environmentName(t: Translate, environment: Environment, gateway?: Gateway): string {
  const isSandbox = gateway === "clover" && environment === "staging"
  return t(isSandbox ? "common.sandbox" : `common.environment.${environment}`)
}
