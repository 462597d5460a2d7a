/* eslint-disable @typescript-eslint/no-require-imports */
import type * as undici from "undici"

// Loading undici's entry point replaces the dispatcher of Node's own `fetch`, for the whole
// process. These two files do not. Their paths are not promised, so package.json takes patches only.

export const Client: new (
  origin: string,
  options: undici.Client.Options,
) => Pick<undici.Client, "dispatch" | "destroy"> = require("undici/lib/dispatcher/client")

const requestMethod: undici.Client["request"] = require("undici/lib/api/api-request")

export function request(
  client: InstanceType<typeof Client>,
  options: undici.Dispatcher.RequestOptions,
): Promise<undici.Dispatcher.ResponseData<unknown>> {
  return Reflect.apply(requestMethod, client, [options])
}
