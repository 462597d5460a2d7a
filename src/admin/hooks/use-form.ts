import { useState } from "react"
import { RequestError } from "../lib/request"

export interface Control<Value> {
  value: Value
  onChange(value: Value): void
  problems: string[]
}

export interface Form<Values> {
  values: Values
  /** Only what the user has touched. */
  edits: Partial<Values>
  /** Why the last submit failed, where no field is to blame. */
  failure: string | null
  /** Rises with every submit that fails. */
  failures: number
  isPending: boolean
  control<Name extends keyof Values & string>(name: Name): Control<Values[Name]>
  /** Resolves to whether `send` succeeded. The server's problems go to their fields. */
  submit(send: (values: Values) => Promise<unknown>): Promise<boolean>
}

/** The state of a form that the server validates. Untouched fields follow `initial`. */
export function useForm<Values extends object>(initial: Values): Form<Values> {
  const [edits, setEdits] = useState<Partial<Values>>({})
  const [problems, setProblems] = useState<RequestError["problems"]>([])
  const [failure, setFailure] = useState<string | null>(null)
  const [failures, setFailures] = useState(0)
  const [isPending, setPending] = useState(false)
  const values = { ...initial, ...edits }
  const blames = (path: string, name: string): boolean => path.split(".").includes(name)

  return {
    values,
    edits,
    failure,
    failures,
    isPending,
    control: (name) => ({
      value: values[name],
      problems: problems.filter(({ field }) => blames(field, name)).map(({ message }) => message),
      onChange(value) {
        setEdits((before) => ({ ...before, [name]: value }))
        setProblems((before) => before.filter(({ field }) => !blames(field, name)))
      },
    }),
    async submit(send) {
      if (isPending) return false
      setPending(true)
      setProblems([])
      setFailure(null)
      try {
        await send(values)
        return true
      } catch (error) {
        const found = error instanceof RequestError ? error.problems : []
        const placed = found.filter(({ field }) =>
          Object.keys(values).some((n) => blames(field, n)),
        )
        setProblems(placed)
        if (!found.length || placed.length < found.length) setFailure((error as Error).message)
        setFailures((count) => count + 1)
        return false
      } finally {
        setPending(false)
      }
    },
  }
}
