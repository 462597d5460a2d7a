import { Button, Drawer } from "@medusajs/ui"
import { useRef, type ReactNode } from "react"
import type { CheckView } from "../../../api/admin/first-data/checks/[id]/route"
import { Facts } from "../../components/facts"
import { Loaded } from "../../components/loaded"
import { SidePanel } from "../../components/side-panel"
import { UserName } from "../../components/user-name"
import { useRead } from "../../hooks/queries"
import { useText } from "../../hooks/use-text"
import { money } from "../../lib/numbers"
import type { Json } from "../../lib/request"
import { accountFacts } from "../../transactions/facts"
import { tenderName } from "../../transactions/words"

const PAPER = `<!doctype html><style>
  body { font: 12pt/1.5 system-ui, sans-serif }
  blockquote { margin: 0 0 2em; padding: 1em; border: 1px solid }
  dl > div { display: grid; grid-template-columns: 1fr 2fr }
  dd { margin: 0 }
</style>`

export function CheckProof({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const t = useText()
  const query = useRead<{ check: CheckView }>(`/checks/${id}`)
  const proof = useRef<HTMLDivElement>(null)
  const frame = useRef<HTMLIFrameElement>(null)
  const title = t("order.proof.title")

  /** From a frame of its own, so that the dashboard stays off the paper. */
  function print(): void {
    const paper = frame.current?.contentWindow
    if (!paper || !proof.current) return
    const heading = Object.assign(document.createElement("h1"), { textContent: title })
    paper.document.title = title
    paper.document.body.replaceChildren(heading, proof.current.cloneNode(true))
    paper.print()
  }

  return (
    <SidePanel title={title} onClose={onClose}>
      <Drawer.Body className="overflow-y-auto p-0">
        <Loaded query={query}>
          {({ check }) => (
            <div ref={proof} className="flex flex-col gap-y-4 px-6 py-4">
              <blockquote className="txt-small bg-ui-bg-subtle rounded-lg border p-3">
                {check.consent_text}
              </blockquote>
              <ProofFacts check={check} />
            </div>
          )}
        </Loaded>
      </Drawer.Body>
      <Drawer.Footer>
        <Button size="small" disabled={!query.data} onClick={print}>
          {t("order.proof.print")}
        </Button>
      </Drawer.Footer>
      <iframe
        ref={frame}
        title={title}
        srcDoc={PAPER}
        aria-hidden
        tabIndex={-1}
        className="absolute size-0"
      />
    </SidePanel>
  )
}

function ProofFacts({ check }: { check: Json<CheckView> }): ReactNode {
  const t = useText()
  const { created_at, created_by, origin } = check
  const time = new Date(created_at).toLocaleString([], { dateStyle: "long", timeStyle: "long" })
  return (
    <Facts
      facts={[
        [t("order.proof.time"), time],
        [t("order.proof.given"), origin && t.or(`order.proof.origin.${origin}`, origin)],
        [t("transactions.fact.ip"), check.ip],
        [t("order.proof.takenBy"), created_by && <UserName id={created_by} />],
        [t("transactions.fact.tender"), tenderName(t, check)],
        [t("transactions.fact.amount"), money(check.amount)],
        [t("transactions.fact.order"), check.order_id],
        [t("transactions.fact.gateway_order_id"), check.gateway_order_id],
        ...accountFacts(t, check),
      ]}
    />
  )
}
