import { Alert } from "@medusajs/ui"
import type { ReactNode } from "react"
import { useRuleFileCheck, type RuleFile } from "../hooks/rule-files"
import { useText } from "../hooks/use-text"

interface Props {
  file: RuleFile
  text: string
  context: string
}

/** What a file cannot price, for a store that prices from it. */
export function OwnFileLimits({ file, text, context }: Props): ReactNode {
  const t = useText()
  const { data } = useRuleFileCheck(file, text)
  if (!data) return null
  if (!data.to_send) return <Alert variant="error">{t(`rules.${file}.unusable`)}</Alert>
  const states = data.municipal_states.join(", ")
  return states && <Alert variant="warning">{t("rules.municipal", { states, context })}</Alert>
}
