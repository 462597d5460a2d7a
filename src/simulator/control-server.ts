import http from "node:http"
import type { RateLimits } from "./clover/rate-limits"
import { controlRoutes, type Result, type Routes } from "./control-routes"
import type { Gateway } from "./gateway"
import { LOOPBACK, MAX_BODY_BYTES, readBody } from "./listener"
import { InputError } from "./options"

const LOCAL_NAME = /^(https?:\/\/)?(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i

export function createControlServer(gateway: Gateway, limits: RateLimits): http.Server {
  const routes = controlRoutes(gateway, limits)

  return http.createServer(async (request, response) => {
    let status: number, result: Result
    try {
      ;[status, result] = await route(routes, request)
      gateway.account.books.commit()
    } catch (error) {
      status = error instanceof InputError ? 400 : 500
      result = { error: (error as Error).message }
    }
    const isCsv = typeof result === "string"
    response.writeHead(status, { "content-type": isCsv ? "text/csv" : "application/json" })
    response.end(isCsv ? result : `${JSON.stringify(result)}\n`)
  })
}

async function route(routes: Routes, request: http.IncomingMessage): Promise<[number, Result]> {
  const bytes = await readBody(request)
  // The port has no login, so a page from the internet must not reach it through a browser.
  const { host = LOOPBACK, origin = LOOPBACK } = request.headers
  if (!LOCAL_NAME.test(host) || !LOCAL_NAME.test(origin)) {
    return [403, { error: "The control port answers only to 127.0.0.1 and localhost" }]
  }

  const { pathname, searchParams: query } = new URL(`http://${LOOPBACK}${request.url}`)
  const name = `${request.method} ${pathname.replace(/(.)\/$/, "$1")}`
  const handle = routes[name]
  if (!handle) return [404, { error: `There is no ${name}`, routes: Object.keys(routes) }]
  if (!bytes) throw new InputError(`The body is larger than ${MAX_BODY_BYTES} bytes`)
  return [200, handle({ body: parseJson(bytes), query })]
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString().trim() || "{}")
  } catch (error) {
    throw new InputError(`The body is not JSON: ${(error as Error).message}`)
  }
}
