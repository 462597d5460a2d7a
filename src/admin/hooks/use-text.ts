import { useMemo } from "react"
import { useTranslation } from "react-i18next"
import { NAMESPACE, type en } from "../i18n"

type Paths<Texts> = {
  [Name in keyof Texts & string]: Texts[Name] extends string
    ? Name extends `${infer Plural}_${"one" | "other"}`
      ? Plural
      : Name
    : `${Name}.${Paths<Texts[Name]>}`
}[keyof Texts & string]

export type TextKey = Paths<typeof en>

export interface Translate {
  (key: TextKey, values?: Record<string, string | number>): string
  /** For a key made from a value that this version of the panel may not know. */
  or(key: string, fallback: string): string
}

/** Medusa's i18n, with keys that the compiler checks. */
export function useText(): Translate {
  const { t } = useTranslation(NAMESPACE)
  return useMemo(() => {
    const translate = (key: string, values?: object): string => t(key, { ...values })
    const or = (key: string, fallback: string): string => translate(key, { defaultValue: fallback })
    return Object.assign(translate, { or })
  }, [t])
}
