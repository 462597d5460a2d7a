import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button } from "@medusajs/ui"
import type { ReactNode } from "react"
import { useText } from "../hooks/use-text"

export function EditButton({ what, onClick }: { what: string; onClick(): void }): ReactNode {
  const t = useText()
  return (
    <PermissionGuard permission="store:update">
      <Button
        size="small"
        variant="secondary"
        aria-label={t("settings.editWhat", { what })}
        onClick={onClick}
      >
        {t("settings.edit")}
      </Button>
    </PermissionGuard>
  )
}
