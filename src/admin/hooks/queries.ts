import { ordersQueryKeys } from "@medusajs/dashboard/hooks"
import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query"
import type { UseMutationResult, UseQueryResult } from "@tanstack/react-query"
import { useEffect } from "react"
import { get, type Json, type Query } from "../lib/request"

export const ROUTES = "/admin/first-data"
const KEY = "first-data"

export type Read<Reply> = UseQueryResult<Json<Reply>>
export type Write<Reply, Input = void> = UseMutationResult<Json<Reply>, Error, Input>

/** Reads one of the plugin's routes. The last page stays on screen while the next one loads. */
export function useRead<Reply>(path: string, query: Query = {}): Read<Reply> {
  return useQuery({
    queryKey: [KEY, path, query],
    queryFn: () => get<Reply>(ROUTES + path, query),
    placeholderData: keepPreviousData,
    staleTime: 0,
  })
}

/**
 * Filed under Medusa's key for the order, so that its own capture, refund and cancel renew it.
 * They renew nothing when they fail, which is when the ledger has most to tell.
 */
export function useOrderRead<Reply>(orderId: string, path: string, query: Query = {}): Read<Reply> {
  const changes = useQueryClient().getMutationCache()
  const read = useQuery({
    queryKey: [...ordersQueryKeys.detail(orderId), KEY, path, query],
    queryFn: () => get<Reply>(ROUTES + path, query),
    staleTime: 0,
  })
  const { refetch } = read
  useEffect(
    () =>
      changes.subscribe((event) => {
        if (event.type === "updated" && event.action.type === "error") void refetch()
      }),
    [changes, refetch],
  )
  return read
}

/**
 * A change, after which all that is on screen is read again: a fix on the checklist alters Medusa's
 * own pages, and even a refused capture adds to the ledger.
 */
export function useWrite<Reply, Input = void>(
  send: (input: Input) => Promise<Json<Reply>>,
): Write<Reply, Input> {
  const client = useQueryClient()
  // With no time to be collected in, an input such as a private key leaves the cache at once.
  return useMutation({ mutationFn: send, onSettled: () => client.invalidateQueries(), gcTime: 0 })
}
