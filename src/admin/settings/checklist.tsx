import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircleSolid, CircleDottedLine } from "@medusajs/icons"
import { Button, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Link } from "react-router-dom"
import type { OptionalPart } from "../../modules/first-data/settings/schema"
import type { Gap, StepView } from "../../setup"
import { Loaded } from "../components/loaded"
import { Note, Section } from "../components/section"
import { useChecklist, useSaveSettings, useTestConnection } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import { SetUpDrawer } from "./set-up-drawer"
import { ShippingTaxDrawer } from "./shipping-tax-drawer"
import type { View } from "./settings-drawer"

/** The parts of the settings page that close a gap. */
export type Editor = "account" | "clover" | "carriers" | "checks" | "rules" | "tax"
type Cure = Editor | "test" | "answer"

/** For the gaps that no page of Medusa's closes. */
const CURES: Partial<Record<Gap, Cure[]>> = {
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
  no_tax_states: ["rules", "tax"],
  shipping_tax_unanswered: ["answer"],
  no_carriers: ["carriers"],
  no_prices: ["rules", "carriers"],
}

const LINK = "txt-compact-small-plus text-ui-fg-interactive hover:text-ui-fg-interactive-hover"

const showError = ({ message }: Error): void => void toast.error(message)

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
      {props.view.settings.skipped_setup.map((part) => (
        <div key={part} className="flex flex-col items-start gap-y-1 px-6 py-3">
          <Note>{t(`checklist.skipped.${part}`)}</Note>
          <PermissionGuard permission="store:update">
            <SkipButton view={props.view} part={part} />
          </PermissionGuard>
        </div>
      ))}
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

function Cures({ step, view, onEdit }: Props & { step: StepView }): ReactNode {
  const t = useText()
  const { id, gap, page, names, skippable_as } = step
  const [asked, ask] = useState<string[] | null>(null)
  const test = useTestConnection(
    view.settings.environment,
    id === "clover" ? "clover" : "global_gateway",
  )
  const apply = (cure: Cure): void => {
    if (cure === "test") test.mutate(undefined, { onError: showError })
    else if (cure === "answer") ask(names)
    else onEdit(cure)
  }
  // The drawer outlives the gap, which closes as it saves.
  if (!gap && !asked) return null
  return (
    <div className="flex flex-wrap gap-x-4">
      {page && (
        <Link to={page} className={LINK}>
          {t.or(`checklist.go.${page.replace("/settings", "").split("/")[1]}`, page)}
        </Link>
      )}
      {gap &&
        CURES[gap]?.map((cure) => (
          <button
            key={cure}
            type="button"
            className={`${LINK} disabled:text-ui-fg-disabled`}
            disabled={cure === "test" && test.isPending}
            onClick={() => apply(cure)}
          >
            {t(`checklist.cure.${cure}`)}
          </button>
        ))}
      {skippable_as && !view.settings.skipped_setup.includes(skippable_as) && (
        <SkipButton view={view} part={skippable_as} />
      )}
      {asked && <ShippingTaxDrawer view={view} states={asked} onClose={() => ask(null)} />}
    </div>
  )
}

/** Leaves a part out of the checklist, or brings it back. */
function SkipButton({ view, part }: { view: View; part: OptionalPart }): ReactNode {
  const t = useText()
  const save = useSaveSettings()
  const { skipped_setup: skipped, version } = view.settings
  const isSkipped = skipped.includes(part)
  const skipped_setup = isSkipped ? skipped.filter((each) => each !== part) : [...skipped, part]
  return (
    <button
      type="button"
      className={LINK}
      disabled={save.isPending}
      onClick={() => save.mutate({ skipped_setup, version }, { onError: showError })}
    >
      {t(`checklist.${isSkipped ? "include" : "skip"}.${part}`)}
    </button>
  )
}
