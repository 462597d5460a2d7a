import { serveScript } from "../serve-script"

export const GET = serveScript("subscriptions.js")
