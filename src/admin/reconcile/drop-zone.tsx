import { ArrowUpTray } from "@medusajs/icons"
import { Button, clx } from "@medusajs/ui"
import { useRef, useState, type DragEvent, type ReactNode } from "react"
import { Note } from "../components/section"
import { useText } from "../hooks/use-text"

export function DropZone({
  disabled,
  onFile,
}: {
  disabled: boolean
  onFile(file: File): void
}): ReactNode {
  const t = useText()
  const input = useRef<HTMLInputElement>(null)
  const [isOver, setOver] = useState(false)
  const drag = (event: DragEvent): void => {
    event.preventDefault()
    setOver(event.type === "dragover")
    const [file] = event.type === "drop" ? event.dataTransfer.files : []
    if (file && !disabled) onFile(file)
  }
  return (
    <div className="px-6 py-4">
      <div
        className={clx(
          "bg-ui-bg-component border-ui-border-strong flex flex-col items-center gap-y-2 rounded-lg border border-dashed p-6 text-center",
          isOver && "border-ui-border-interactive",
        )}
        onDragOver={drag}
        onDragLeave={drag}
        onDrop={drag}
      >
        <Button
          size="small"
          variant="secondary"
          disabled={disabled}
          onClick={() => input.current?.click()}
        >
          <ArrowUpTray />
          {t("reconcile.choose")}
        </Button>
        <Note>{t("reconcile.dropHint")}</Note>
        <input
          ref={input}
          type="file"
          hidden
          onChange={({ target }) => {
            if (target.files?.[0]) onFile(target.files[0])
            target.value = ""
          }}
        />
      </div>
    </div>
  )
}
