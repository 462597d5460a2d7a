import { listReply } from "./replies"
import { interpretDelivery } from "./result"
import type { HttpDelivery } from "./transport"

const PROBLEMS = {
  invalid_merchant_id:
    "The merchant ID must have 13 capital letters and digits. It is in the address of Clover's dashboard, and is not the number on your statement.",
  same_token: "The public and the private token are the same. Clover's dashboard shows two.",
  tokens_swapped: "The public and the private token are swapped.",
  wrong_private_token:
    "Clover refused the private token. Copy it again from the dashboard's Ecommerce API Tokens, and check that it is for this environment.",
  wrong_public_token:
    "Clover took the private token but refused the public one. Copy it again from the dashboard's Ecommerce API Tokens.",
  wrong_environment:
    "Clover refused both tokens. They are for the other environment (sandbox or production), or a newer pair has replaced them.",
  no_answer: "Clover gave no answer that could be read. Check the address, or try again later.",
}
const CONNECTION_PROBLEMS = [
  "unreachable",
  "untrusted_server",
  "handshake_failed",
  "http_refused",
  "rate_limited",
] as const

export type ConnectionProblem = keyof typeof PROBLEMS | (typeof CONNECTION_PROBLEMS)[number]

export type CloverConnectionTest =
  | { ok: true; problem: null; merchantMessage: null; publicTokenChecked: boolean }
  | { ok: false; problem: ConnectionProblem; merchantMessage: string }

interface Probes {
  /** Lists one charge, with this token as the private one. */
  list(token: string): Promise<HttpDelivery>
  /** Asks for a card's token without giving a card, which a good key gets a 400 for. */
  tokenize(publicToken: string): Promise<HttpDelivery>
}

export async function testConnection(
  probes: Probes,
  account: { privateToken: string; publicToken?: string; merchantId?: string },
): Promise<CloverConnectionTest> {
  const { privateToken, publicToken, merchantId } = account
  if (merchantId && !/^[A-Z\d]{13}$/.test(merchantId)) return failure("invalid_merchant_id")
  if (publicToken === privateToken) return failure("same_token")

  const listing = await probes.list(privateToken)
  const { reason, merchantMessage } = interpretDelivery({ operation: "read" }, listing)
  const problem = CONNECTION_PROBLEMS.find((each) => each === reason)
  if (problem && merchantMessage) return { ok: false, problem, merchantMessage }
  const isRefused = reason === "wrong_store"
  if (!isRefused && !isList(listing)) return failure("no_answer")
  if (isRefused && publicToken && isList(await probes.list(publicToken))) {
    return failure("tokens_swapped")
  }

  const tokenizing = publicToken ? await probes.tokenize(publicToken) : undefined
  const status = tokenizing && "status" in tokenizing ? tokenizing.status : undefined
  if (isRefused) return failure(status === 401 ? "wrong_environment" : "wrong_private_token")
  if (status === 401) return failure("wrong_public_token")
  return { ok: true, problem: null, merchantMessage: null, publicTokenChecked: status === 400 }
}

function isList(delivery: HttpDelivery): boolean {
  return (
    "status" in delivery && delivery.status === 200 && listReply.safeParse(delivery.body).success
  )
}

function failure(problem: keyof typeof PROBLEMS): CloverConnectionTest {
  return { ok: false, problem, merchantMessage: PROBLEMS[problem] }
}
