import type { ReactNode } from "react"
import { useText, type TextKey } from "../hooks/use-text"

function Crumb({ text }: { text: TextKey }): ReactNode {
  return useText()(text)
}

/** A route's `handle`, from which Medusa makes its breadcrumb. */
export function breadcrumb(text: TextKey): { breadcrumb(): ReactNode } {
  return { breadcrumb: () => <Crumb text={text} /> }
}
