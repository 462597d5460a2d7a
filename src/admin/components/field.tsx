import { clx, Hint, Label } from "@medusajs/ui"
import { useId, type ReactNode } from "react"

export interface FieldProps {
  label: string
  hint?: string
  problems?: string[]
}

export interface InputProps {
  id: string
  "aria-labelledby": string
  "aria-describedby": string
  "aria-invalid": boolean
}

interface Props extends FieldProps {
  /** Puts the input beside the label, as suits a switch. */
  inline?: boolean
  children(input: InputProps): ReactNode
}

/** Ties an input to its label, hint and problems. */
export function Field({ label, hint, problems = [], inline, children }: Props): ReactNode {
  const id = useId()
  return (
    <div className="flex min-w-0 flex-col gap-y-2">
      <div className={clx("flex gap-2", inline ? "items-center justify-between" : "flex-col")}>
        <Label id={`${id}-label`} htmlFor={id} size="small" weight="plus">
          {label}
        </Label>
        {children({
          id,
          "aria-labelledby": `${id}-label`,
          "aria-describedby": `${id}-notes`,
          "aria-invalid": problems.length > 0,
        })}
      </div>
      <div id={`${id}-notes`} className="flex flex-col gap-y-1 empty:hidden">
        {[...new Set(problems)].map((problem) => (
          <Hint key={problem} variant="error" role="alert">
            {problem}
          </Hint>
        ))}
        {hint && <Hint>{hint}</Hint>}
      </div>
    </div>
  )
}
