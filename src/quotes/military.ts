import { MILITARY, STATES } from "../places"
import type { Question, Reply, RuleFiles } from "./question"
import { shippingQuestion, type Shipment } from "./shipping-question"

/** The first three are far apart, so that one local zone holds at most one of them. */
const STAND_INS = [...new Set(["NE", "NC", "NV", ...STATES.keys()])]
const VOTES = 3

/**
 * Asks the gateway for a price. Its manual lists no AA, AE or AP, so where it refuses one, the
 * price is the one that it gives states of the same zone: usually the zone for all of the US.
 */
export async function askShipping(
  shipment: Shipment,
  files: RuleFiles,
  ask: (question: Question) => Promise<Reply>,
): Promise<Reply> {
  const reply = await ask(shippingQuestion(shipment))
  if (reply.kind !== "refusal" || !MILITARY.has(shipment.state ?? "")) return reply

  const questionFor = (state?: string): Question => shippingQuestion({ ...shipment, state })
  const ownPrice = questionFor(shipment.state).askRules(files)
  // Without a copy of the file, every state seems to share the zone, and the vote decides.
  const standIns = STAND_INS.map(questionFor)
    .filter((question) => zoneLineOf(question.askRules(files)) === zoneLineOf(ownPrice))
    .slice(0, VOTES)
  if (!standIns.length) return ownPrice

  const votes = await Promise.all(standIns.map(ask))
  return majorityOf(votes) ?? votes.find(({ kind }) => kind === "failure") ?? reply
}

function zoneLineOf(reply: Reply): number | undefined {
  return reply.kind === "figure" ? reply.line : undefined
}

function majorityOf(votes: Reply[]): Reply | undefined {
  const prices = votes.filter((vote) => vote.kind === "figure")
  return prices.find(
    ({ value }) => prices.filter((other) => other.value === value).length > votes.length / 2,
  )
}
