import { defineMiddlewares } from "@medusajs/framework/http"
import { panelMiddlewares } from "./admin/first-data/middlewares"
import { moneyMiddlewares } from "./admin/first-data/money-middlewares"
import { oneAtATimeMiddlewares } from "./one-at-a-time"
import { storeMiddlewares } from "./store/first-data/middlewares"
import { tenderMiddlewares } from "./tender/middlewares"

export default defineMiddlewares([
  ...tenderMiddlewares,
  ...oneAtATimeMiddlewares,
  ...storeMiddlewares,
  ...panelMiddlewares,
  ...moneyMiddlewares,
])
