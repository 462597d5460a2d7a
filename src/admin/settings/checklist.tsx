import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircleSolid, CircleDottedLine } from "@medusajs/icons"
import { Button, toast, usePrompt } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Link } from "react-router-dom"
import type { Gap } from "../../api/admin/first-data/checklist/step"
import type { StepView } from "../../api/admin/first-data/checklist/view"
import { Loaded } from "../components/loaded"
import { Note, Section } from "../components/section"
import { movesMoney } from "../components/test-banner"
import { useChecklist, useFixStep } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import type { View } from "./settings-drawer"

/** Where a merchant closes the gaps that need a choice. */
const PAGES: Partial<Record<Gap, string>> = {
  no_dollar_region: "/settings/regions",
  other_tax_provider: "/settings/tax-regions",
  no_location: "/settings/locations",
  no_single_zone: "/settings/locations",
}

interface Props {
  view: View
  onAddCertificate(): void
  onAddCarriers(): void
}

export function ChecklistSection(props: Props): ReactNode {
  const t = useText()
  const query = useChecklist()
  const steps = query.data?.steps
  const done = steps?.filter(({ gap }) => !gap).length ?? 0
  return (
    <Section
      title={t("checklist.title")}
      description={t("checklist.about")}
      actions={steps && <Note>{t("checklist.progress", { done, total: steps.length })}</Note>}
    >
      <Loaded query={query}>
        {({ steps }) => (
          <ol className="divide-y">
            {steps.map((step) => (
              <Step key={step.id} step={step} {...props} />
            ))}
          </ol>
        )}
      </Loaded>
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
          <Cure step={step} {...props} />
        </PermissionGuard>
      </div>
    </li>
  )
}

function Cure({
  step,
  view,
  onAddCertificate,
  onAddCarriers,
}: Props & { step: StepView }): ReactNode {
  const t = useText()
  const prompt = usePrompt()
  const fix = useFixStep(step.id)
  const button = { size: "small", variant: "secondary", className: "mt-1" } as const

  async function fixStep(): Promise<void> {
    // In a store that is open, real shoppers could then order without paying.
    const isSafe =
      step.id !== "region" ||
      movesMoney(view.settings) ||
      (await prompt({
        variant: "confirmation",
        title: t("checklist.unpaid.title"),
        description: t("checklist.unpaid.description"),
        confirmText: t("checklist.unpaid.confirm"),
        cancelText: t("common.cancel"),
      }))
    if (isSafe) fix.mutate(undefined, { onError: ({ message }) => toast.error(message) })
  }

  if (!step.gap) return null
  const page = PAGES[step.gap]
  if (page) {
    return (
      <Button {...button} asChild>
        <Link to={page}>{t.or(`checklist.go.${step.gap}`, page)}</Link>
      </Button>
    )
  }
  if (step.gap === "no_carriers") {
    return (
      <Button {...button} onClick={onAddCarriers}>
        {t("checklist.addCarriers")}
      </Button>
    )
  }
  const onClick = step.id === "certificate" ? onAddCertificate : step.fixable && fixStep
  return (
    onClick && (
      <Button {...button} isLoading={fix.isPending} onClick={onClick}>
        {t(`checklist.fix.${step.id}`)}
      </Button>
    )
  )
}
