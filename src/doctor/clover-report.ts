import { CLOVER_QUESTIONS, CloverExamination } from "./clover-examination"
import type { CloverPlan } from "./clover-flags"
import { CLOVER_STEPS } from "./clover-steps"
import { utcDayOf, findingLines, operationLine } from "./report"

/** Examines the account, printing the report as it grows. Returns whether nothing failed. */
export async function reportOnClover(
  plan: CloverPlan,
  write: (text: string) => void,
): Promise<boolean> {
  const { connection, publicToken, merchantId, makesCharges } = plan
  // Clover's own texts may repeat these.
  const secrets = [connection.privateToken, publicToken, merchantId ?? ""].filter(Boolean)
  const print = (text: string): void =>
    write(secrets.reduce((rest, secret) => rest.replaceAll(secret, "****"), text))
  const exam = new CloverExamination(plan, (operation) => print(operationLine(operation)))

  print(`First Data doctor for Clover, ${utcDayOf(new Date())}, Node ${process.versions.node}
  Endpoint     ${new URL(exam.client.url).origin}

Operations`)
  const test = await exam.client.testConnection({ publicToken, merchantId })
  exam.expect("Connection and tokens", test.ok, test.merchantMessage ?? "")
  if (!test.ok || !makesCharges) {
    print(`\nNothing more was tried.${test.ok ? " Charges are made only in the sandbox." : ""}`)
    return test.ok
  }

  for (const step of CLOVER_STEPS) await step(exam)
  print(`\nWhere the documents are silent\n${findingLines(CLOVER_QUESTIONS, exam.findings)}`)
  const failed = exam.operations.filter(({ status }) => status === "failed")
  print(`\n${failed.length} of ${exam.operations.length} operations failed.`)
  return failed.length === 0
}
