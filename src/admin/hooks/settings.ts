import type { ChangeView } from "../../api/admin/first-data/settings/history/route"
import type { SettingsView } from "../../api/admin/first-data/settings/view"
import type { Notice } from "../../modules/first-data/notices"
import type { ConnectionTest } from "../../modules/first-data/settings/connection-tests"
import type { Environment, Gateway } from "../../modules/first-data/settings/schema"
import type { ChecklistView, StepId } from "../../setup"
import { post, remove } from "../lib/request"
import { ROUTES, useRead, useWrite, type Read, type Write } from "./queries"

export function useSettings(): Read<SettingsView> {
  return useRead("/settings")
}

export function useSaveSettings(): Write<SettingsView, object> {
  return useWrite<SettingsView, object>((change) =>
    post<SettingsView>(`${ROUTES}/settings`, change),
  )
}

export function useHistory(
  limit: number,
  offset = 0,
): Read<{ history: ChangeView[]; count: number }> {
  return useRead("/settings/history", { limit, offset })
}

type Tested = { test: ConnectionTest }

export function useTestConnection(environment: Environment, gateway: Gateway): Write<Tested> {
  return useWrite<Tested>(() =>
    post<Tested>(`${ROUTES}/settings/test-connection`, { environment, gateway }),
  )
}

export function useChecklist(): Read<ChecklistView> {
  return useRead("/checklist")
}

export function useSetUp(): Write<ChecklistView, StepId[]> {
  return useWrite<ChecklistView, StepId[]>((steps) =>
    post<ChecklistView>(`${ROUTES}/checklist`, { steps }),
  )
}

export function useNotices(): Read<{ notices: Notice[] }> {
  return useRead("/notices")
}

export function useDismissNotice(): Write<void, string> {
  return useWrite<void, string>((code) => remove(`${ROUTES}/notices/${code}`))
}
