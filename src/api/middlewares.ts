import { defineMiddlewares } from "@medusajs/framework/http"
import { panelMiddlewares } from "./admin/first-data/middlewares"
import { moneyMiddlewares } from "./admin/first-data/money-middlewares"
import { orderRouteMiddlewares } from "./order-routes/middlewares"
import { quoteMiddlewares } from "./quotes/middlewares"
import { rateChangeMiddlewares } from "./quotes/rate-changes"
import { storeMiddlewares } from "./store/first-data/middlewares"
import { tenderMiddlewares } from "./tender/middlewares"

export default defineMiddlewares([
  ...tenderMiddlewares,
  ...quoteMiddlewares,
  ...rateChangeMiddlewares,
  ...orderRouteMiddlewares,
  ...storeMiddlewares,
  ...panelMiddlewares,
  ...moneyMiddlewares,
])
