import { Alert, Checkbox, Skeleton } from "@medusajs/ui"
import { useEffect, type ReactNode } from "react"
import type { Consent } from "../../../payments/rules"
import { Field } from "../../components/field"
import { SelectField } from "../../components/inputs"
import { useOrderRead } from "../../hooks/queries"
import { useText } from "../../hooks/use-text"
import { EntryField, type FieldsProps } from "./fields"

const ACCOUNT_TYPES = [
  "personal_checking",
  "personal_savings",
  "business_checking",
  "business_savings",
] as const

export function CheckFields({ form }: FieldsProps): ReactNode {
  const t = useText()
  const digits = { form, inputMode: "numeric" } as const
  const state = { form, placeholder: t("order.take.state") }
  return (
    <div className="grid grid-cols-2 gap-x-4 gap-y-5">
      <EntryField {...digits} name="routing" />
      <EntryField {...digits} name="account" />
      <SelectField
        label={t("order.take.label.account_type")}
        choices={ACCOUNT_TYPES.map((value) => ({ value, label: t(`order.take.account.${value}`) }))}
        {...form.control("account_type")}
      />
      <EntryField {...digits} name="check_number" />
      <EntryField form={form} name="bank_name" />
      <EntryField {...state} name="bank_state" />
      <EntryField form={form} name="license_number" />
      <EntryField {...state} name="license_state" />
    </div>
  )
}

/** The server's wording of the debit, and the admin's word that the customer agreed to it. */
export function ConsentField({ form, orderId }: FieldsProps & { orderId: string }): ReactNode {
  const t = useText()
  const { channel } = form.values
  const path = `/orders/${orderId}/check-consent`
  const { data, error } = useOrderRead<{ consent: Consent }>(orderId, path, { channel })
  const { value, problems, onChange } = form.control("consent_id")
  const consent = error ? undefined : data?.consent
  const how = channel === "phone" ? "spoken" : "written"

  // Another channel, amount or day has other words, which nobody has agreed to yet.
  useEffect(() => {
    if (value && value !== consent?.id) onChange("")
  }, [value, consent?.id, onChange])

  return (
    <Field label={t(`order.take.consent.${how}.label`)} problems={problems}>
      {({ "aria-labelledby": _, ...input }) => (
        <>
          {error && (
            <Alert variant="error" role="alert">
              {error.message}
            </Alert>
          )}
          {!error && !consent && <Skeleton className="h-24 w-full" />}
          {consent && (
            <>
              <blockquote className="txt-small bg-ui-bg-subtle rounded-lg border p-3">
                {consent.text}
              </blockquote>
              <label className="txt-compact-small flex items-center gap-x-2">
                <Checkbox
                  {...input}
                  id={undefined}
                  aria-label={t(`order.take.consent.${how}.given`)}
                  checked={value === consent.id}
                  onCheckedChange={(checked) => onChange(checked ? consent.id : "")}
                />
                {t(`order.take.consent.${how}.given`)}
              </label>
            </>
          )}
        </>
      )}
    </Field>
  )
}
