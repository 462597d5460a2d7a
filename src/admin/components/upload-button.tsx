import { ArrowUpTray } from "@medusajs/icons"
import { Button, toast } from "@medusajs/ui"
import { useRef, type ReactNode } from "react"
import { useText } from "../hooks/use-text"
import { base64Of } from "../lib/files"

interface Props {
  label: string
  maxKilobytes: number
  onUpload(file: { name: string; base64: string }): unknown
}

export function UploadButton({ label, maxKilobytes, onUpload }: Props): ReactNode {
  const t = useText()
  const input = useRef<HTMLInputElement>(null)

  async function read(file: File): Promise<void> {
    try {
      if (file.size > maxKilobytes * 1024) {
        throw new Error(t("common.fileTooLarge", { name: file.name, limit: maxKilobytes }))
      }
      await onUpload({ name: file.name, base64: await base64Of(file) })
    } catch (error) {
      toast.error((error as Error).message)
    }
  }

  return (
    <>
      <Button type="button" size="small" variant="secondary" onClick={() => input.current?.click()}>
        <ArrowUpTray />
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void read(target.files[0])
          // Or the same file, once corrected, could not be chosen again.
          target.value = ""
        }}
      />
    </>
  )
}
