import Medusa from "@medusajs/js-sdk"
import { ROUTES } from "../hooks/queries"
import { RequestError, type Json } from "../lib/request"

declare const __BACKEND_URL__: string | undefined
declare const __AUTH_TYPE__: "session" | "jwt" | undefined
declare const __JWT_TOKEN_STORAGE_KEY__: string | undefined

const baseUrl = (__BACKEND_URL__ ?? "").replace(/\/$/, "")
const { client } = new Medusa({
  baseUrl,
  auth: { type: __AUTH_TYPE__, jwtTokenStorageKey: __JWT_TOKEN_STORAGE_KEY__ || undefined },
})

export class CardRequired extends Error {}

/** For a DELETE, and for a POST whose answer may be that the gateway wants the card. */
export async function send<Reply>(
  method: "POST" | "DELETE",
  path: string,
  body?: object,
): Promise<Json<Reply>> {
  const token = __AUTH_TYPE__ === "jwt" && (await client.getToken())
  const response = await fetch(baseUrl + ROUTES + path, {
    method,
    body: JSON.stringify(body),
    credentials: token ? "omit" : "include",
    headers: {
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
    },
  })
  if (response.ok) return response.json()
  const { code, message, errors } = await response.json().catch(() => ({}))
  if (code === "card_required") throw new CardRequired(message)
  throw new RequestError(message ?? `HTTP ${response.status}`, response.status, errors)
}
