import { Tabs } from "@medusajs/ui"
import type { ReactNode } from "react"
import { useSearchParams } from "react-router-dom"
import { useText } from "../hooks/use-text"

interface Props<State> {
  /** The first is shown at first. */
  states: readonly [State | "all", ...(State | "all")[]]
  nameOf(state: State): string
  children(state: State | undefined): ReactNode
}

/** The choice is kept in the address, so that it survives a visit to a row's page. */
export function StateTabs<State extends string>(props: Props<State>): ReactNode {
  const { states, nameOf, children } = props
  const t = useText()
  const [params, setParams] = useSearchParams()
  const chosen = states.find((state) => state === params.get("state")) ?? states[0]
  return (
    <Tabs value={chosen} onValueChange={(state) => setParams({ state }, { replace: true })}>
      <Tabs.List className="flex-wrap border-b px-6 py-3">
        {states.map((state) => (
          <Tabs.Trigger key={state} value={state}>
            {state === "all" ? t("recurring.all") : nameOf(state)}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {states.map((state) => (
        <Tabs.Content key={state} value={state}>
          {children(state === "all" ? undefined : state)}
        </Tabs.Content>
      ))}
    </Tabs>
  )
}
