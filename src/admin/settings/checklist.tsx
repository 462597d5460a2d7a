import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircleSolid, CircleDottedLine } from "@medusajs/icons"
import { Button, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Link } from "react-router-dom"
import type { Gap, StepView } from "../../setup"
import { Loaded } from "../components/loaded"
import { Note, Section } from "../components/section"
import { useChecklist, useTestConnection } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import { SetUpDrawer } from "./set-up-drawer"
import type { View } from "./settings-drawer"

/** The parts of the settings page that close a gap. */
export type Editor = "account" | "clover" | "carriers" | "checks" | "rules"

/** For the gaps that no page of Medusa's closes. */
const CURES: Partial<Record<Gap, (Editor | "test")[]>> = {
  no_tokens: ["clover"],
  unusable_tokens: ["clover"],
  tokens_untested: ["test"],
  tokens_refused: ["clover", "test"],
  no_certificate: ["account"],
  unusable_certificate: ["account"],
  expired_certificate: ["account"],
  needs_certificate: ["account"],
  untested: ["test"],
  test_failed: ["account", "test"],
  needs_connection: ["test"],
  no_trading_name: ["checks"],
  gateway_has_no_tax: ["rules", "test"],
  no_fulltax: ["rules"],
  no_carriers: ["carriers"],
  no_prices: ["rules", "carriers"],
}

const LINK = "txt-compact-small-plus text-ui-fg-interactive hover:text-ui-fg-interactive-hover"

interface Props {
  view: View
  onEdit(editor: Editor): void
}

export function ChecklistSection(props: Props): ReactNode {
  const t = useText()
  const query = useChecklist()
  // As they were when the drawer opened: it must not create what it did not show.
  const [shown, show] = useState<StepView[] | null>(null)
  const steps = query.data?.steps ?? []
  const done = steps.filter(({ gap }) => !gap).length
  const { shipping_source, tax_source } = props.view.settings
  const canBegin = !steps[0]?.gap || [shipping_source, tax_source].includes("rule_files")
  return (
    <Section
      title={t("checklist.title")}
      description={t("checklist.about")}
      actions={query.data && <Note>{t("checklist.progress", { done, total: steps.length })}</Note>}
    >
      {canBegin && steps.some(({ changes }) => changes.length) && (
        <PermissionGuard permission="store:update">
          <div className="px-6 py-3">
            <Button size="small" className="w-full" onClick={() => show(steps)}>
              {t("checklist.setUp.open")}
            </Button>
          </div>
        </PermissionGuard>
      )}
      <Loaded query={query}>
        {({ steps }) => (
          <ol className="divide-y">
            {steps.map((step) => (
              <Step key={step.id} step={step} {...props} />
            ))}
          </ol>
        )}
      </Loaded>
      {shown && <SetUpDrawer view={props.view} steps={shown} onClose={() => show(null)} />}
    </Section>
  )
}

function Step({ step, ...props }: Props & { step: StepView }): ReactNode {
  const t = useText()
  const names = step.names.join(", ")
  return (
    <li className="grid grid-cols-[15px_1fr] gap-x-3 px-6 py-3">
      <span
        role="img"
        aria-label={t(step.gap ? "checklist.open" : "checklist.done")}
        className="pt-0.5"
      >
        {step.gap ? (
          <CircleDottedLine className="text-ui-fg-muted" />
        ) : (
          <CheckCircleSolid className="text-ui-tag-green-icon" />
        )}
      </span>
      <div className="flex flex-col items-start gap-y-1">
        <p className="txt-compact-small-plus">{t(`checklist.step.${step.id}`)}</p>
        {(step.gap || names) && (
          <Note>{step.gap ? t(`checklist.gap.${step.gap}`, { names }) : names}</Note>
        )}
        <PermissionGuard permission="store:update">
          <Cures step={step} {...props} />
        </PermissionGuard>
      </div>
    </li>
  )
}

function Cures({ step: { id, gap, page }, view, onEdit }: Props & { step: StepView }): ReactNode {
  const t = useText()
  const test = useTestConnection(
    view.settings.environment,
    id === "clover" ? "clover" : "global_gateway",
  )
  const runTest = (): void =>
    test.mutate(undefined, { onError: ({ message }) => toast.error(message) })
  if (!gap) return null
  return (
    <div className="flex flex-wrap gap-x-4">
      {page && (
        <Link to={page} className={LINK}>
          {t.or(`checklist.go.${page.replace("/settings", "").split("/")[1]}`, page)}
        </Link>
      )}
      {CURES[gap]?.map((cure) => (
        <button
          key={cure}
          type="button"
          className={`${LINK} disabled:text-ui-fg-disabled`}
          disabled={cure === "test" && test.isPending}
          onClick={cure === "test" ? runTest : () => onEdit(cure)}
        >
          {t(`checklist.cure.${cure}`)}
        </button>
      ))}
    </div>
  )
}
