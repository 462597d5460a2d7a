import type { Environment, Gateway } from "../../modules/first-data/settings/schema"
import type { Translate } from "../hooks/use-text"

/** What the settings call staging is, at Clover, the sandbox. With no gateway, it may be either. */
export function environmentName(t: Translate, environment: Environment, gateway?: Gateway): string {
  if (environment !== "staging" || gateway === "global_gateway")
    return t(`common.environment.${environment}`)
  return t(gateway ? "common.sandbox" : "common.stagingOrSandbox")
}
