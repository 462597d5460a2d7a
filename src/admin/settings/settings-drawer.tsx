import { toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { SettingsView } from "../../api/admin/first-data/settings/view"
import { FormDrawer, type FormDrawerProps } from "../components/form-drawer"
import { useSaveSettings } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import { RequestError, type Json } from "../lib/request"
import { ChangesSince } from "./history"

export type View = Json<SettingsView>

interface Props<Values> extends Omit<FormDrawerProps<Values>, "onSubmit"> {
  view: View
  /** The body to save, without its version. It may throw a field's error. */
  change(): object
}

/**
 * Saves against the version that the admin has seen. If someone else got there first, it shows what
 * they changed and keeps what was typed, and a second save goes through.
 */
export function SettingsDrawer<Values>({
  view,
  change,
  children,
  ...drawer
}: Props<Values>): ReactNode {
  const t = useText()
  const save = useSaveSettings()
  const [opened] = useState(view.settings.version)
  const [wasStale, setStale] = useState(false)

  async function submit(): Promise<void> {
    try {
      // After a conflict the drawer lists every change up to the version that it has loaded.
      await save.mutateAsync({ ...change(), version: wasStale ? view.settings.version : opened })
      toast.success(t("settings.saved"))
    } catch (error) {
      if (error instanceof RequestError && error.status === 409) setStale(true)
      throw error
    }
  }

  return (
    <FormDrawer {...drawer} onSubmit={submit}>
      {wasStale && <ChangesSince version={opened} />}
      {children}
    </FormDrawer>
  )
}
