import { defineMiddlewares } from "@medusajs/framework/http"
import { panelMiddlewares } from "./admin/first-data/middlewares"
import { tenderMiddlewares } from "./tender/middlewares"

export default defineMiddlewares([
  ...tenderMiddlewares,
  ...panelMiddlewares,
])
