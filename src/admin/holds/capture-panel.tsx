import { Alert, Button, Drawer, StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Amount } from "../components/amount"
import { ProgressBar } from "../components/progress-bar"
import { Note } from "../components/section"
import { SidePanel } from "../components/side-panel"
import { useCaptureRun, type CaptureResult, type CaptureRun, type Hold } from "../hooks/holds"
import { useText } from "../hooks/use-text"
import { AtRiskBadge, hasLeft, HeldOrder, totalDue } from "./words"

const COLORS = {
  sending: "blue",
  captured: "green",
  refused: "red",
  unknown: "orange",
  skipped: "grey",
} as const

/** Shows what is about to be captured, and then what became of each. */
export function CapturePanel({ holds, onClose }: { holds: Hold[]; onClose(): void }): ReactNode {
  const t = useText()
  const run = useCaptureRun(holds)
  const { phase, results } = run

  return (
    <SidePanel
      title={t("holds.capture.title", { count: holds.length })}
      onClose={() => phase !== "running" && onClose()}
    >
      <Drawer.Body className="flex min-h-0 flex-col gap-y-4">
        {phase === "ready" && <Warnings holds={holds} />}
        <div role="status" className="flex flex-col gap-y-2 empty:hidden">
          {phase !== "ready" && <Progress holds={holds} run={run} />}
        </div>
        <ul className="txt-compact-small divide-y overflow-y-auto rounded-lg border">
          {holds.map((hold) => (
            <Line key={hold.id} hold={hold} result={results[hold.id]} isOver={phase === "over"} />
          ))}
        </ul>
      </Drawer.Body>
      <Drawer.Footer>
        <Button size="small" variant="secondary" onClick={phase === "running" ? run.stop : onClose}>
          {phase === "ready" && t("common.cancel")}
          {phase === "running" && t("holds.capture.stop")}
          {phase === "over" && t("holds.capture.close")}
        </Button>
        {phase !== "over" && (
          <Button size="small" isLoading={phase === "running"} onClick={run.start}>
            {t("holds.capture.submit", { amount: totalDue(holds) })}
          </Button>
        )}
      </Drawer.Footer>
    </SidePanel>
  )
}

function Warnings({ holds }: { holds: Hold[] }): ReactNode {
  const t = useText()
  const warnings = [
    ["unshipped", holds.filter((hold) => !hasLeft(hold))],
    ["flagged", holds.filter((hold) => hold.flagged)],
    ["atRisk", holds.filter((hold) => hold.at_risk)],
  ] as const
  return (
    <>
      <Note>{t("holds.capture.about")}</Note>
      {warnings.map(
        ([name, { length: count }]) =>
          count > 0 && (
            <Alert key={name} variant="warning">
              {t(`holds.capture.${name}`, { count })}
            </Alert>
          ),
      )}
    </>
  )
}

function Progress({ holds, run }: { holds: Hold[]; run: CaptureRun }): ReactNode {
  const t = useText()
  const count = holds.length
  const inState = (...states: CaptureResult["state"][]): Hold[] =>
    holds.filter(({ id }) => states.some((state) => run.results[id]?.state === state))
  const [captured, done] = [inState("captured"), inState("captured", "refused", "unknown").length]
  const progress = t("holds.capture.progress", { done, count })
  const amount = totalDue(captured)
  const isHalted = done < count && inState("unknown").length > 0
  return (
    <>
      <p className="txt-compact-small-plus">
        {run.phase === "running"
          ? progress
          : t("holds.capture.summary", { captured: captured.length, count, amount })}
      </p>
      <ProgressBar label={progress} done={done} total={count} />
      {isHalted && <Alert variant="warning">{t("holds.capture.halted")}</Alert>}
    </>
  )
}

function Line(props: { hold: Hold; result?: CaptureResult; isOver: boolean }): ReactNode {
  const { hold, result, isOver } = props
  const t = useText()
  const state = result?.state ?? (isOver && "skipped")
  const message = result?.message ?? (state === "unknown" && t("holds.capture.noAnswer"))
  return (
    <li className="flex flex-col gap-y-1 px-3 py-2">
      <div className="flex items-center gap-x-3">
        <div className="min-w-0 grow">
          <HeldOrder hold={hold} />
        </div>
        {hold.at_risk && !state && <AtRiskBadge />}
        <Amount of={{ ...hold, amount: hold.due }} />
        {state && (
          <StatusBadge color={COLORS[state]} className="whitespace-nowrap">
            {t(`holds.capture.state.${state}`)}
          </StatusBadge>
        )}
      </div>
      {message && <Note>{message}</Note>}
    </li>
  )
}
