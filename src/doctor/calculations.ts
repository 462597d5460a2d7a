import type { ShippingResult } from "../gateway"
import { cents, dollars } from "../money"
import type { Shipment, ShippingRules } from "../rates"
import type { Examination } from "./examination"
import { findingOf } from "./findings"
import { ADDRESS, PARCEL } from "./samples"
import { ANSWERS, POINTS, priceUnder, READINGS, trialShipments } from "./shipping-readings"
import type { Point, ShippingReading } from "./shipping-readings"

export async function calculateTax(exam: Examination): Promise<void> {
  const result = await exam.client.calcTax({ subtotal: 100, ...ADDRESS })
  exam.check("Calctax", result, `$${result.tax} on $100.00 in ${ADDRESS.state} ${ADDRESS.zip}.`)
}

export async function tryShipping(exam: Examination): Promise<void> {
  const rules = exam.plan.shippingRules
  const trials = rules ? trialShipments(rules) : []
  const [shipment = { ...PARCEL, totalCents: 1000 }] = trials
  const result = await quote(exam, shipment)
  const works = exam.check("Calcshipping", result, `$${result.shipping} for ${describe(shipment)}.`)

  if (!rules) answerAll(exam, () => "Not tried: it needs --shipping-file.")
  else if (!works) answerAll(exam, () => "Not tried: Calcshipping did not work.")
  else await findReading(exam, rules, trials)
}

/** Asks for the prices on which the readings still in question disagree, until none is left. */
async function findReading(
  exam: Examination,
  rules: ShippingRules,
  trials: Shipment[],
): Promise<void> {
  let readings = READINGS
  for (const [index, shipment] of trials.entries()) {
    const prices = readings.map((reading) => priceUnder(reading, rules, shipment))
    // The first is always asked: it shows whether the gateway has this file at all.
    if (index > 0 && new Set(prices).size === 1) continue
    const result = await quote(exam, shipment)
    if (result.shipping === null) return answerAll(exam, () => findingOf(result, "", "Unclear:"))

    readings = readings.filter((_reading, at) => prices[at] === Math.round(+result.shipping * 100))
    if (readings.length === 0) {
      const mismatch =
        `No known reading of your file gives $${result.shipping} for ${describe(shipment)}. ` +
        "Is it the file that First Data has loaded?"
      exam.record({ name: "Shipping file", status: "failed", detail: mismatch })
      return answerAll(exam, () => "Unclear: the gateway's prices do not follow your file.")
    }
  }
  answerAll(exam, (point) => answerFrom(readings, point))
}

function answerFrom(readings: ShippingReading[], point: Point): string {
  const answers: Record<string, string> = ANSWERS[point]
  const [answer = "", ...others] = new Set(readings.map((reading) => reading[point]))
  if (others.length > 0) return "Your shipping file has no zone whose prices would show it."
  const isAssumed = answer === Object.keys(answers)[0]
  return `${answers[answer]}${isAssumed ? "" : " The plugin assumes otherwise."}`
}

function answerAll({ findings }: Examination, answer: (point: Point) => string): void {
  for (const point of POINTS) findings[point] = answer(point)
}

function quote({ client }: Examination, shipment: Shipment): Promise<ShippingResult> {
  const { totalCents = 0, ...parcel } = shipment
  return client.calcShipping({ ...parcel, total: dollars(cents(totalCents)) })
}

function describe({ country, state, carrier, weight, items, totalCents = 0 }: Shipment): string {
  const parcel = `${items} ${items === 1 ? "item" : "items"} weighing ${weight} and worth $${dollars(cents(totalCents))}`
  return `${parcel}, to ${state ?? country}${carrier === undefined ? "" : ` by carrier ${carrier}`}`
}
