import { PermissionGuard, useProductVariants } from "@medusajs/dashboard/hooks"
import { Button, toast, usePrompt } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { Choice } from "../components/inputs"
import { Loaded } from "../components/loaded"
import { Note, Section } from "../components/section"
import { usePlans, useRemovePlan, type Plan } from "../hooks/subscriptions"
import { useText } from "../hooks/use-text"
import { PlanDrawer } from "./plan-drawer"
import { intervalName } from "./words"

const MAX_VARIANTS = 10_000

export function Plans({ productId }: { productId: string }): ReactNode {
  const t = useText()
  const query = usePlans(productId)
  const { variants = [] } = useProductVariants(productId, {
    fields: "id,title",
    order: "title",
    limit: MAX_VARIANTS,
  })
  const [isAdding, setAdding] = useState(false)
  const choiceOf = (value: string): Choice => ({
    value,
    label: variants.find(({ id }) => id === value)?.title ?? value,
  })
  const free = variants
    .filter(({ id }) => query.data?.plans.every(({ variant_id }) => variant_id !== id))
    .map(({ id, title }) => ({ value: id, label: title ?? id }))

  const add = free.length > 0 && (
    <PermissionGuard permission="product_variant:update">
      <Button size="small" variant="secondary" onClick={() => setAdding(true)}>
        {t("recurring.plan.add")}
      </Button>
    </PermissionGuard>
  )
  return (
    <Section title={t("recurring.plan.title")} actions={add}>
      <Loaded query={query}>
        {({ plans }) =>
          plans.length ? (
            plans.map((plan) => (
              <PlanRow key={plan.variant_id} plan={plan} variant={choiceOf(plan.variant_id)} />
            ))
          ) : (
            <div className="px-6 py-4">
              <Note>{t("recurring.plan.none")}</Note>
            </div>
          )
        }
      </Loaded>
      {isAdding && <PlanDrawer variants={free} onClose={() => setAdding(false)} />}
    </Section>
  )
}

function PlanRow({ plan, variant }: { plan: Plan; variant: Choice }): ReactNode {
  const t = useText()
  const prompt = usePrompt()
  const removal = useRemovePlan(plan.variant_id)
  const [isEditing, setEditing] = useState(false)
  const named = { variant: variant.label }
  const terms = [
    intervalName(t, plan.every),
    plan.payments
      ? t("recurring.plan.paymentCount", { count: plan.payments })
      : t("recurring.noEnd"),
    t("recurring.plan.retryCount", { count: plan.retries }),
  ]

  async function remove(): Promise<void> {
    const isSure = await prompt({
      title: t("recurring.plan.removeOf", named),
      description: t("recurring.plan.removeText"),
      confirmText: t("recurring.plan.remove"),
      cancelText: t("common.cancel"),
    })
    if (!isSure) return
    await removal.mutateAsync().then(
      () => toast.success(t("recurring.plan.removed")),
      (error: Error) => toast.error(error.message),
    )
  }

  return (
    <div className="flex flex-wrap items-center justify-between gap-2 px-6 py-4">
      <div className="min-w-0">
        <p className="txt-compact-small-plus wrap-anywhere">{variant.label}</p>
        <Note>{terms.join(" · ")}</Note>
      </div>
      <PermissionGuard permission="product_variant:update">
        <div className="flex gap-x-2">
          <Button
            size="small"
            variant="secondary"
            aria-label={t("recurring.plan.editOf", named)}
            onClick={() => setEditing(true)}
          >
            {t("recurring.plan.edit")}
          </Button>
          <Button
            size="small"
            variant="secondary"
            aria-label={t("recurring.plan.removeOf", named)}
            isLoading={removal.isPending}
            onClick={remove}
          >
            {t("recurring.plan.remove")}
          </Button>
        </div>
      </PermissionGuard>
      {isEditing && (
        <PlanDrawer plan={plan} variants={[variant]} onClose={() => setEditing(false)} />
      )}
    </div>
  )
}
