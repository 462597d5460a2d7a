import { serveScript } from "../serve-script"

export const GET = serveScript("payment.js")
