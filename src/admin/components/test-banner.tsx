import { Alert } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { Gateway, Settings } from "../../modules/first-data/settings/schema"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"

export type Where = Pick<Settings, "environment" | "mode"> & { gateway?: Gateway }

export function movesMoney({ environment, mode }: Where): boolean {
  return environment === "production" && mode === "live"
}

/** Staging, the simulator and test mode approve payments without taking any money. */
export function TestBanner({
  where,
  about,
}: {
  where: Where
  about: "store" | "order"
}): ReactNode {
  const t = useText()
  if (movesMoney(where)) return null
  const causes = [
    where.environment !== "production" &&
      `${environmentName(t, where.environment, where.gateway ?? "global_gateway")}.`,
    where.mode !== "live" && t("common.test.mode", { mode: t(`common.mode.${where.mode}`) }),
  ]
  return (
    <Alert
      variant="warning"
      role="status"
      className="bg-ui-tag-orange-bg border-ui-tag-orange-border"
    >
      <span className="font-medium">{causes.filter(Boolean).join(" ")}</span>{" "}
      {t(`common.test.${about}`)}
    </Alert>
  )
}
