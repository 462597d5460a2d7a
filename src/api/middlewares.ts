import { defineMiddlewares } from "@medusajs/framework/http"
import { panelMiddlewares } from "./admin/first-data/middlewares"
import { moneyMiddlewares } from "./admin/first-data/money-middlewares"
import { oneAtATimeMiddlewares } from "./one-at-a-time"
import { quoteMiddlewares } from "./quotes/middlewares"
import { storeMiddlewares } from "./store/first-data/middlewares"
import { tenderMiddlewares } from "./tender/middlewares"

export default defineMiddlewares([
  ...tenderMiddlewares,
  ...quoteMiddlewares,
  ...oneAtATimeMiddlewares,
  ...storeMiddlewares,
  ...panelMiddlewares,
  ...moneyMiddlewares,
])
