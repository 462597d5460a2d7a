import { readCredentials, type Credentials } from "../gateway"
import { Examination, type ExaminedOperation } from "./examination"
import { examine } from "./examine"
import { QUESTIONS } from "./findings"
import type { ExaminationPlan } from "./flags"

/** Examines the account, printing the report as it grows. Returns whether nothing failed. */
export async function report(
  plan: ExaminationPlan,
  write: (text: string) => void,
): Promise<boolean> {
  // Read once, since a PKCS#12 file can take many seconds.
  const credentials = readCredentials(plan.connection.pem, plan.connection.passphrase)
  const connection = { ...plan.connection, pem: credentials.pem }
  const exam = new Examination({ ...plan, connection }, (operation) =>
    print(operationLine(operation)),
  )
  const { storeNumber } = exam.client
  // The gateway's own texts may name the store. A test store's name may be too short to hint at.
  const masked = `****${storeNumber.length >= 6 ? storeNumber.slice(-2) : ""}`
  const naming = new RegExp(`(?<![a-z\\d])${storeNumber}(?![a-z\\d])`, "gi")
  const print = (text: string): void => write(text.replace(naming, masked))

  print(heading(exam, credentials))
  if (!(await examine(exam))) {
    print("\nNothing more was tried. Check the address, the store number and the certificate.")
    return false
  }
  const whyUntried = exam.isLive ? undefined : "test mode books nothing"
  print(`\nWhere the manual is silent\n${findingLines(QUESTIONS, exam.findings, whyUntried)}`)
  const failed = exam.operations.filter(({ status }) => status === "failed")
  print(`\n${failed.length} of ${exam.operations.length} operations failed.`)
  return failed.length === 0
}

function heading(
  { client, isLive, orderPrefix }: Examination,
  { keyBits, expiresAt }: Credentials,
): string {
  const expiry = `${expiresAt < new Date() ? "EXPIRED on" : "valid until"} ${utcDayOf(expiresAt)}`
  return `First Data doctor, ${utcDayOf(new Date())}, Node ${process.versions.node}
  Endpoint     ${new URL(client.url).origin}${isLive ? "" : ", in test mode"}
  Store        ${client.storeNumber}
  Certificate  ${keyBits} bits, ${expiry}
  Order ids    ${orderPrefix}-*

Operations`
}

export function operationLine({ status, name, detail }: ExaminedOperation): string {
  return `  ${status.padEnd(11)} ${name.padEnd(22)} ${detail}`.trimEnd()
}

export function findingLines(
  questions: Record<string, string>,
  findings: Partial<Record<string, string>>,
  whyUntried = "an operation that it needs did not work",
): string {
  return Object.entries(questions)
    .map(
      ([key, question]) => `  ${question}\n      ${findings[key] ?? `Not tried: ${whyUntried}.`}`,
    )
    .join("\n")
}

export function utcDayOf(date: Date): string {
  return date.toISOString().slice(0, 10)
}
