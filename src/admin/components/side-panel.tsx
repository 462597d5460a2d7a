import { clx, Drawer } from "@medusajs/ui"
import { useState, type ReactNode } from "react"

interface Props {
  title: string
  wide?: boolean
  onClose(): void
  children: ReactNode
}

/** A dialog that is opened by mounting it has no trigger to hand the focus back to. */
export function useReturnFocus(): () => void {
  const [opener] = useState(document.activeElement as HTMLElement | null)
  return () => opener?.focus()
}

/** A drawer that is open for as long as it is mounted. */
export function SidePanel({ title, wide, onClose, children }: Props): ReactNode {
  return (
    <Drawer open onOpenChange={onClose}>
      <Drawer.Content
        aria-describedby={undefined}
        className={clx(wide && "sm:max-w-[1080px]")}
        onCloseAutoFocus={useReturnFocus()}
      >
        <Drawer.Header>
          <Drawer.Title className="h2-core">{title}</Drawer.Title>
        </Drawer.Header>
        {children}
      </Drawer.Content>
    </Drawer>
  )
}
