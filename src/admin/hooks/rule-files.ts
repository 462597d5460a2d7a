import { keepPreviousData, useQuery } from "@tanstack/react-query"
import { useEffect, useState } from "react"
import type { RuleFileCheck } from "../../api/admin/first-data/rule-files/check/route"
import type { TriedAddress } from "../../api/admin/first-data/rule-files/try/route"
import { post } from "../lib/request"
import { ROUTES, type Read } from "./queries"

export type RuleFile = "shipping_file" | "fulltax"
export type RuleFiles = Record<RuleFile, string>

const PAUSE_MS = 400

export function checkRuleFile(
  file: RuleFile,
  content: string,
  encoding: "text" | "base64" = "text",
): Promise<RuleFileCheck> {
  return post<RuleFileCheck>(`${ROUTES}/rule-files/check`, { file, content, encoding })
}

/** Checks a file whenever the typing pauses. The reply's `text` says which draft it is about. */
export function useRuleFileCheck(file: RuleFile, text: string): Read<RuleFileCheck> {
  const [draft, setDraft] = useState(text)
  useEffect(() => {
    const timer = setTimeout(() => setDraft(text), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [text])
  return useQuery({
    queryKey: ["first-data", "rule-file", file, draft],
    queryFn: () => checkRuleFile(file, draft),
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
}

export function tryAddress(body: object): Promise<TriedAddress> {
  return post<TriedAddress>(`${ROUTES}/rule-files/try`, body)
}
