import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { Charge } from "../../hooks/order"
import { useText } from "../../hooks/use-text"
import { CheckProof } from "./proof"
import { ReturnDrawer } from "./return-drawer"

export function CheckActions({ charge }: { charge: Charge }): ReactNode {
  const t = useText()
  const [open, setOpen] = useState<"proof" | "return" | null>(null)
  const { opening, status, captured, refunded } = charge
  const close = (): void => setOpen(null)
  return (
    <>
      {status !== "refused" && (
        <Button size="small" variant="secondary" onClick={() => setOpen("proof")}>
          {t("order.proof.title")}
        </Button>
      )}
      {status === "captured" && refunded !== captured && (
        <PermissionGuard permission="payment:update">
          <Button size="small" variant="secondary" onClick={() => setOpen("return")}>
            {t("order.return.open")}
          </Button>
        </PermissionGuard>
      )}
      {open === "proof" && <CheckProof id={opening.id} onClose={close} />}
      {open === "return" && <ReturnDrawer sale={opening} onClose={close} />}
    </>
  )
}
