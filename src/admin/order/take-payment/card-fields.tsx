import { Input } from "@medusajs/ui"
import { useEffect, useRef, type CSSProperties, type ReactNode } from "react"
import { Field } from "../../components/field"
import { useText } from "../../hooks/use-text"
import { EntryField, PRIVATE, type FieldsProps } from "./fields"

/** Not type="password", which a browser offers to save. */
const MASKED = { WebkitTextSecurity: "disc" } as CSSProperties

export function KeyedFields({ form }: FieldsProps): ReactNode {
  const t = useText()
  const digits = { form, inputMode: "numeric" } as const
  return (
    <>
      <EntryField {...digits} name="number" />
      <div className="grid grid-cols-3 gap-x-4">
        <EntryField {...digits} name="exp_month" placeholder={t("order.take.month")} />
        <EntryField {...digits} name="exp_year" placeholder={t("order.take.year")} />
        <EntryField {...digits} name="code" />
      </div>
    </>
  )
}

/** A reader is a keyboard: it types the stripe, and its Enter submits the form. */
export function SwipeField({ form }: FieldsProps): ReactNode {
  const t = useText()
  const { value, problems, onChange } = form.control("track")
  const element = useRef<HTMLInputElement>(null)
  const failuresAtLastKey = useRef(form.failures)

  useEffect(() => {
    if (!form.failure) return
    // After the drawer has moved the focus to the failure, so that the next swipe is not lost.
    const timer = setTimeout(() => element.current?.focus({ preventScroll: true }))
    return () => clearTimeout(timer)
  }, [form.failure])

  return (
    <Field label={t("order.take.label.track")} hint={t("order.take.swipeHint")} problems={problems}>
      {(input) => (
        <Input
          {...input}
          {...PRIVATE}
          ref={element}
          autoFocus
          style={MASKED}
          readOnly={form.isPending}
          value={value}
          onKeyDown={({ currentTarget }) => {
            // A refused swipe stays, for a phone approval, until the next one replaces it.
            if (failuresAtLastKey.current !== form.failures) currentTarget.select()
          }}
          onChange={({ target }) => {
            failuresAtLastKey.current = form.failures
            onChange(target.value)
          }}
        />
      )}
    </Field>
  )
}
