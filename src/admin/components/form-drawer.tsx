import { Alert, Button, Drawer, Prompt } from "@medusajs/ui"
import { useEffect, useId, useRef, useState, type ReactNode } from "react"
import type { Form } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { SidePanel, useReturnFocus } from "./side-panel"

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
  const [isLeaving, setLeaving] = useState(false)
  const id = useId()
  const element = useRef<HTMLFormElement>(null)

  useEffect(() => {
    element.current?.querySelector<HTMLElement>("[data-failure], [aria-invalid=true]")?.focus()
  }, [form.failures])

  function leave(): void {
    if (form.isPending) return
    if (Object.keys(form.edits).length) setLeaving(true)
    else onClose()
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
      {isLeaving && <DiscardPrompt onKeep={() => setLeaving(false)} onDiscard={onClose} />}
    </SidePanel>
  )
}

/** Not usePrompt(): the Escape that opened its prompt would close it too. */
function DiscardPrompt(props: { onKeep(): void; onDiscard(): void }): ReactNode {
  const t = useText()
  return (
    <Prompt open variant="confirmation" onOpenChange={props.onKeep}>
      <Prompt.Content onCloseAutoFocus={useReturnFocus()}>
        <Prompt.Header>
          <Prompt.Title>{t("common.discard.title")}</Prompt.Title>
          <Prompt.Description>{t("common.discard.description")}</Prompt.Description>
        </Prompt.Header>
        <Prompt.Footer>
          <Prompt.Cancel>{t("common.discard.cancel")}</Prompt.Cancel>
          <Prompt.Action onClick={props.onDiscard}>{t("common.discard.confirm")}</Prompt.Action>
        </Prompt.Footer>
      </Prompt.Content>
    </Prompt>
  )
}
