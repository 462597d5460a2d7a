import { randomBytes } from "node:crypto"
import { once } from "node:events"
import http from "node:http"
import path from "node:path"
import { json } from "node:stream/consumers"
import type { Json } from "../../demo/http/client"

/**
 * Lets a test be a store's own code, which passes none of the plugin's middlewares. Give `env` to
 * useMoneyStore(). A function runs inside the server, so it can use only its arguments.
 */
export function useOwnCode() {
  const socketPath = path.join(process.env.TEST_FOLDER!, randomBytes(4).toString("hex"))

  async function run(code: (tools: Json, input: Json) => Promise<unknown>, input?: unknown) {
    const request = http.request({ socketPath, method: "POST", agent: false })
    request.end(JSON.stringify({ code: String(code), input }))
    const [response] = await once(request, "response")
    const { result, error } = (await json(response)) as Json
    if (error) throw new Error(error)
    return result
  }

  return {
    env: { TEST_OWN_CODE: socketPath },
    run,
    workflow: (name: string, input: object) =>
      run(
        async ({ container, flows }, { name, input }) => {
          await flows[name](container).run({ input })
        },
        { name, input },
      ),
  }
}
