import { ArrowDownTray } from "@medusajs/icons"
import { Button, clx } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Field } from "../components/field"
import { UploadButton } from "../components/upload-button"
import { checkRuleFile, useRuleFileCheck, type RuleFile } from "../hooks/rule-files"
import type { Control } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { saveFile } from "../lib/files"

const MAX_PROBLEMS_SHOWN = 20

interface Props extends Control<string> {
  file: RuleFile
  minRows: number
  context: string
}

export function RuleFileEditor(props: Props): ReactNode {
  const { file, minRows, context, onChange, problems: refused } = props
  const t = useText()
  // A textarea would do this by itself, and report it as an edit.
  const value = props.value.replace(/\r{0,2}\n|\r/g, "\n")
  const check = useRuleFileCheck(file, value)
  const found = check.data?.problems ?? []
  const faulty = new Set(found.map(({ line }) => line))
  const toSend = check.data?.text === value ? check.data.to_send : null
  const rows = Math.max(minRows, value.split("\n").length)
  const problems = found.length ? found.map((problem) => t("rules.problem", problem)) : refused

  return (
    <Field
      label={t(`rules.${file}.label`)}
      hint={check.error?.message ?? t(`rules.${file}.hint`, { context })}
      problems={problems.slice(0, MAX_PROBLEMS_SHOWN)}
    >
      {(input) => (
        <>
          <div
            className={clx(
              "bg-ui-bg-field flex max-h-80 items-start overflow-y-auto rounded-md font-mono text-xs leading-5",
              problems.length
                ? "shadow-borders-error"
                : "shadow-borders-base focus-within:shadow-borders-interactive-with-active",
            )}
          >
            <div aria-hidden className="text-ui-fg-muted select-none border-r py-2 text-right">
              {Array.from({ length: rows }, (_, index) => (
                <div
                  key={index}
                  className={clx(
                    "min-w-9 px-2",
                    faulty.has(index + 1) && "bg-ui-tag-red-bg text-ui-tag-red-text",
                  )}
                >
                  {index + 1}
                </div>
              ))}
            </div>
            <textarea
              {...input}
              className="placeholder:text-ui-fg-muted min-w-0 flex-1 resize-none overflow-y-hidden bg-transparent p-2 outline-hidden"
              wrap="off"
              spellCheck={false}
              rows={rows}
              placeholder={t(`rules.${file}.example`, { context })}
              value={value}
              onChange={({ target }) => onChange(target.value)}
            />
          </div>
          <div className="flex gap-x-2">
            <UploadButton
              label={t(`rules.${file}.upload`)}
              maxKilobytes={256}
              onUpload={async ({ base64 }) =>
                onChange((await checkRuleFile(file, base64, "base64")).text)
              }
            />
            <Button
              type="button"
              size="small"
              variant="secondary"
              disabled={!toSend}
              onClick={() => saveFile(`${file}.txt`, new Blob([toSend ?? ""]))}
            >
              <ArrowDownTray />
              {t(`rules.${file}.download`)}
            </Button>
          </div>
        </>
      )}
    </Field>
  )
}
