import Medusa from "@medusajs/js-sdk"
import type { FieldProblem } from "../../api/input/field-problems"

// Medusa's bundler replaces these with the store's admin settings.
declare const __BACKEND_URL__: string | undefined
declare const __AUTH_TYPE__: "session" | "jwt" | undefined
declare const __JWT_TOKEN_STORAGE_KEY__: string | undefined

const backendUrl = (__BACKEND_URL__ ?? "").replace(/\/$/, "")
const auth = {
  type: __AUTH_TYPE__ ?? "session",
  jwtTokenStorageKey: __JWT_TOKEN_STORAGE_KEY__ || undefined,
}
const { client } = new Medusa({ baseUrl: backendUrl, auth })

/** A server's type as it arrives: dates have become text. */
export type Json<T> = T extends Date
  ? string
  : T extends object
    ? { [K in keyof T]: Json<T[K]> }
    : T

export type Query = Record<string, string | number | string[] | undefined>

export class RequestError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly problems: FieldProblem[] = [],
    readonly code?: string,
  ) {
    super(message)
  }
}

/** A refusal by the panel itself, which a form shows at the field as it does the server's. */
export function fieldError(field: string, message: string): RequestError {
  return new RequestError(message, 400, [{ field, message }])
}

/** Not the SDK's fetch, which drops the part of an error that names the fields at fault. */
async function send(method: string, path: string, query: Query, body?: object): Promise<Response> {
  const search = new URLSearchParams()
  for (const [name, given] of Object.entries(query)) {
    for (const value of [given ?? []].flat()) search.append(name, String(value))
  }
  const token = auth.type === "jwt" ? await client.getToken() : null
  const response = await fetch(`${backendUrl}${path}${search.size ? `?${search}` : ""}`, {
    method,
    body: JSON.stringify(body),
    // Medusa logs the referrer, which holds whatever was typed into a search.
    referrerPolicy: "origin",
    credentials: auth.type === "jwt" ? "omit" : "include",
    headers: {
      ...(body && { "content-type": "application/json" }),
      ...(token && { authorization: `Bearer ${token}` }),
    },
  })
  if (response.ok) return response
  const { message, errors, code } = await response.json().catch(() => ({}))
  throw new RequestError(message ?? `HTTP ${response.status}`, response.status, errors, code)
}

export async function get<Reply>(path: string, query: Query = {}): Promise<Json<Reply>> {
  return (await send("GET", path, query)).json()
}

export async function post<Reply>(path: string, body: object = {}): Promise<Json<Reply>> {
  return (await send("POST", path, {}, body)).json()
}

/** For a route that replies with one line of JSON after another. */
export async function* postForLines<Line>(
  path: string,
  query: Query,
  body: object,
): AsyncGenerator<Json<Line>> {
  const response = await send("POST", path, query, body)
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader()
  let rest = ""
  for (let chunk; (chunk = (await reader?.read())?.value) !== undefined;) {
    const lines = (rest + chunk).split("\n")
    rest = lines.pop() ?? ""
    for (const line of lines) yield JSON.parse(line)
  }
}

export async function remove(path: string): Promise<void> {
  await send("DELETE", path, {})
}

export async function getFile(path: string, query: Query): Promise<Blob> {
  return (await send("GET", path, query)).blob()
}
