import type { ReactNode } from "react"
import { SelectField } from "../components/inputs"
import { Section } from "../components/section"
import type { ReportJson } from "../hooks/reports"
import { useText } from "../hooks/use-text"

interface Props {
  report: ReportJson
  onAnswer(key: string, value: string): void
}

/** What the ledger could not teach, and the answers given before, which can be changed. */
export function Questions({ report: { questions, answers }, onAnswer }: Props): ReactNode {
  const t = useText()
  const all = [
    ...questions.map((each) => ({
      ...each,
      value: "",
      hint: t("reconcile.questions.seeLine", { line: each.line }),
    })),
    ...answers.map((each) => ({ ...each, hint: undefined })),
  ].sort((a, b) => a.key.localeCompare(b.key))
  if (!all.length) return null
  return (
    <Section
      title={t(questions.length ? "reconcile.questions.title" : "reconcile.questions.answered")}
      description={t("reconcile.questions.about")}
    >
      <div className="grid gap-4 px-6 py-4 md:grid-cols-2">
        {all.map(({ key, topic, text, choices, value, hint }) => (
          <SelectField
            key={key}
            value={value}
            hint={hint}
            problems={[]}
            label={`${t(`reconcile.questions.${topic}`)} ${key === topic ? "" : `“${text}”`}`.trim()}
            choices={choices.map((each) => ({
              value: each,
              label: t.or(`reconcile.questions.choice.${each}`, each),
            }))}
            onChange={(chosen) => onAnswer(key, chosen)}
          />
        ))}
      </div>
    </Section>
  )
}
