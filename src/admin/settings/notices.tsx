import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Alert, Button, toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { useDismissNotice, useNotices } from "../hooks/settings"
import { useText } from "../hooks/use-text"

/** What went wrong for shoppers lately, in the words that they were spared. */
export function Notices(): ReactNode {
  const t = useText()
  const dismiss = useDismissNotice()
  return useNotices().data?.notices.map(({ code, message, seen_at }) => (
    <Alert key={code} variant="error" role="status">
      <p className="wrap-anywhere">{message}</p>
      <Note>
        {t("checklist.notice.seen")} <Time value={seen_at} />
      </Note>
      <PermissionGuard permission="store:update">
        <Button
          size="small"
          variant="secondary"
          className="mt-2"
          onClick={() => dismiss.mutate(code, { onError: ({ message }) => toast.error(message) })}
        >
          {t("checklist.notice.dismiss")}
        </Button>
      </PermissionGuard>
    </Alert>
  ))
}
