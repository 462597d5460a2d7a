import { useQueryClient } from "@tanstack/react-query"
import { useEffect, useRef, useState } from "react"
import type { HoldsPage } from "../../api/admin/first-data/holds/route"
import type { HoldView } from "../../api/admin/first-data/holds/view"
import { post, RequestError, type Json, type Query } from "../lib/request"
import { ROUTES, useRead, type Read } from "./queries"

export type Hold = Json<HoldView>

export interface CaptureResult {
  state: "sending" | "captured" | "refused" | "unknown"
  /** The server's, where it gave one. */
  message?: string
}

export interface CaptureRun {
  phase: "ready" | "running" | "over"
  /** By the hold's id. One that was not tried has none. */
  results: Record<string, CaptureResult>
  start(): Promise<void>
  /** Takes effect after the capture under way. */
  stop(): void
}

export function useHolds(query: Query): Read<HoldsPage> {
  return useRead("/holds", query)
}

async function capture({ id, due, flagged }: Hold): Promise<CaptureResult> {
  try {
    await post(`${ROUTES}/holds/${id}/capture`, { expected_amount: due, flagged })
    return { state: "captured" }
  } catch (error) {
    if (!(error instanceof RequestError) || error.status >= 500) return { state: "unknown" }
    const state = error.code === "unknown_outcome" ? "unknown" : "refused"
    return { state, message: error.message }
  }
}

/**
 * Captures one hold after the other. It ends at the first unknown outcome, so that a gateway that
 * has stopped answering leaves one payment to look up, and not fifty.
 */
export function useCaptureRun(holds: Hold[]): CaptureRun {
  const client = useQueryClient()
  const [phase, setPhase] = useState<CaptureRun["phase"]>("ready")
  const [results, setResults] = useState<CaptureRun["results"]>({})
  const mayGoOn = useRef(false)
  const stop = (): void => void (mayGoOn.current = false)
  // Nothing is captured where nobody sees the result.
  useEffect(() => stop, [])

  async function start(): Promise<void> {
    mayGoOn.current = true
    setPhase("running")
    for (const hold of holds) {
      setResults((before) => ({ ...before, [hold.id]: { state: "sending" } }))
      const result = await capture(hold)
      setResults((before) => ({ ...before, [hold.id]: result }))
      if (result.state === "unknown" || !mayGoOn.current) break
    }
    setPhase("over")
    await client.invalidateQueries()
  }

  return { phase, results, start, stop }
}
