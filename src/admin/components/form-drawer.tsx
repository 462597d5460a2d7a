import { Alert, Button, Drawer, usePrompt } from "@medusajs/ui"
import { useEffect, useId, useRef, type ReactNode } from "react"
import type { Form } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { SidePanel } from "./side-panel"

export interface FormDrawerProps<Values> {
  title: string
  form: Form<Values>
  submitLabel?: string
  /** Shown beside the form, in a wider drawer. */
  aside?: ReactNode
  /** The drawer closes when this resolves, and shows the error when it rejects. */
  onSubmit(values: Values): Promise<unknown>
  onClose(): void
  children: ReactNode
}

export function FormDrawer<Values>(props: FormDrawerProps<Values>): ReactNode {
  const { title, form, submitLabel, aside, onSubmit, onClose, children } = props
  const t = useText()
  const prompt = usePrompt()
  const id = useId()
  const element = useRef<HTMLFormElement>(null)

  useEffect(() => {
    element.current?.querySelector<HTMLElement>("[data-failure], [aria-invalid=true]")?.focus()
  }, [form.failures])

  async function leave(): Promise<void> {
    if (form.isPending) return
    const mayLeave =
      !Object.keys(form.edits).length ||
      (await prompt({
        variant: "confirmation",
        title: t("common.discard.title"),
        description: t("common.discard.description"),
        confirmText: t("common.discard.confirm"),
        cancelText: t("common.discard.cancel"),
      }))
    if (mayLeave) onClose()
  }

  return (
    <SidePanel title={title} wide={!!aside} onClose={leave}>
      <Drawer.Body className="flex flex-col gap-6 overflow-y-auto lg:flex-row lg:items-start">
        <form
          id={id}
          ref={element}
          noValidate
          className="flex min-w-0 flex-1 flex-col gap-y-5"
          onSubmit={async (event) => {
            event.preventDefault()
            if (await form.submit(onSubmit)) onClose()
          }}
        >
          {form.failure && (
            <Alert
              data-failure
              variant="error"
              role="alert"
              tabIndex={-1}
              className="outline-hidden"
            >
              {form.failure}
            </Alert>
          )}
          {children}
        </form>
        {aside}
      </Drawer.Body>
      <Drawer.Footer>
        <Button size="small" variant="secondary" disabled={form.isPending} onClick={onClose}>
          {t("common.cancel")}
        </Button>
        <Button size="small" type="submit" form={id} isLoading={form.isPending}>
          {submitLabel ?? t("common.save")}
        </Button>
      </Drawer.Footer>
    </SidePanel>
  )
}
