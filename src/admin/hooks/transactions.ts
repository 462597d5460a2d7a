import { useMutation, type UseMutationResult } from "@tanstack/react-query"
import type { TransactionsPage } from "../../api/admin/first-data/transactions/route"
import type { VolumeView } from "../../api/admin/first-data/transactions/volume/route"
import { saveFile } from "../lib/files"
import { getFile, type Query } from "../lib/request"
import { ROUTES, useRead, type Read } from "./queries"

export function useTransactions(query: Query): Read<TransactionsPage> {
  return useRead("/transactions", query)
}

export function useVolume(): Read<VolumeView> {
  const time_zone = Intl.DateTimeFormat().resolvedOptions().timeZone
  return useRead("/transactions/volume", { time_zone })
}

export function useExport(): UseMutationResult<void, Error, Query> {
  return useMutation({
    async mutationFn(filter) {
      const file = await getFile(`${ROUTES}/transactions/export`, filter)
      saveFile("first-data-transactions.csv", file)
    },
  })
}
