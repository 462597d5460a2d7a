import attention from "./en/attention.json"
import checklist from "./en/checklist.json"
import common from "./en/common.json"
import connection from "./en/connection.json"
import holds from "./en/holds.json"
import order from "./en/order.json"
import reconcile from "./en/reconcile.json"
import recurring from "./en/recurring.json"
import rules from "./en/rules.json"
import settings from "./en/settings.json"
import transactions from "./en/transactions.json"

export const NAMESPACE = "firstData"

export const en = {
  attention,
  checklist,
  common,
  connection,
  holds,
  order,
  reconcile,
  recurring,
  rules,
  settings,
  transactions,
}

export default { en: { [NAMESPACE]: en } }
