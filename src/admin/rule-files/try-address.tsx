import { Alert, Button, Heading } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { TriedAddress } from "../../api/admin/first-data/rule-files/try/route"
import { MoneyField, TextField } from "../components/inputs"
import { Note } from "../components/section"
import { tryAddress, type RuleFiles } from "../hooks/rule-files"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { ANY_DECIMALS, dollarsIn, numberIn } from "../lib/typed-fields"
import { contextOf, hasOnlyClover } from "../settings/fields"
import type { View } from "../settings/settings-drawer"

const PLACE = ["country", "state", "zip"] as const
const PARCEL = ["carrier", "weight", "items"] as const

export function TryAddress({ files, view }: { files: RuleFiles; view: View }): ReactNode {
  const t = useText()
  const { settings } = view
  const form = useForm({
    country: "US",
    state: "",
    zip: "",
    weight: "1",
    items: "1",
    total: "100.00",
    carrier: String(settings.carriers[0]?.number ?? 1),
  })
  const [tried, setTried] = useState<{ question: string; answer: TriedAddress } | null>(null)
  const question = JSON.stringify([form.values, files])

  async function ask({
    carrier,
    weight,
    items,
    total,
    ...place
  }: typeof form.values): Promise<void> {
    const parcel = {
      carrier: numberIn(t, "carrier", carrier),
      weight: numberIn(t, "weight", weight, ANY_DECIMALS),
      items: numberIn(t, "items", items),
      total: dollarsIn(t, "total", total),
    }
    setTried({ question, answer: await tryAddress({ ...place, ...parcel, ...files }) })
  }

  return (
    <form
      aria-label={t("rules.try.title")}
      className="bg-ui-bg-subtle flex shrink-0 flex-col gap-y-4 rounded-lg border p-4 lg:w-[400px]"
      onSubmit={(event) => {
        event.preventDefault()
        void form.submit(ask)
      }}
    >
      <div>
        <Heading level="h3">{t("rules.try.title")}</Heading>
        <Note>{t("rules.try.about", { context: contextOf(view) })}</Note>
      </div>
      <div className="grid grid-cols-3 gap-3">
        {[...PLACE, ...PARCEL].map((name) => (
          <TextField
            key={name}
            label={t(`rules.try.${name}`, { unit: settings.file_weight_unit })}
            {...form.control(name)}
          />
        ))}
      </div>
      <MoneyField label={t("rules.try.total")} {...form.control("total")} />
      <Button type="submit" size="small" variant="secondary" isLoading={form.isPending}>
        {t("rules.try.submit")}
      </Button>
      {form.failure && <Alert variant="error">{form.failure}</Alert>}
      <div role="status" className="flex flex-col gap-y-3 empty:hidden">
        {tried?.question === question && <Answers answers={tried.answer} view={view} />}
      </div>
    </form>
  )
}

function Answers({ answers, view }: { answers: TriedAddress; view: View }): ReactNode {
  const t = useText()
  const { files, gateway } = answers
  const columns = hasOnlyClover(view) ? (["files"] as const) : (["files", "gateway"] as const)
  const parts = ["shipping", "tax"] as const
  const differ = parts.some(
    (part) =>
      view.settings[`${part}_source`] === "gateway" &&
      files[part].amount &&
      gateway[part].amount &&
      files[part].amount !== gateway[part].amount,
  )
  const detailOf = (answer: TriedAddress["files"]["shipping" | "tax"]): string | null => {
    if (answer.problem) return answer.problem
    if ("rate" in answer) return t("rules.try.rate", { rate: answer.rate ?? 0 })
    return answer.line ? t("rules.try.zone", { zone: answer.zone ?? "", line: answer.line }) : null
  }
  return (
    <>
      <table className="txt-compact-small w-full table-fixed text-left [&_td]:py-2 [&_td]:pr-2 [&_td]:align-top">
        <thead>
          <tr className="text-ui-fg-subtle *:pb-2">
            <td className="w-20" />
            {columns.map((column) => (
              <th key={column} className="font-medium">
                {t(`rules.try.${column}`)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {parts.map((part) => (
            <tr key={part} className="border-t">
              <th scope="row" className="text-ui-fg-subtle py-2 align-top font-medium">
                {t(`rules.try.${part}`)}
              </th>
              {columns
                .map((each) => answers[each][part])
                .map((answer, column) => (
                  <td key={column}>
                    {answer.amount && <p className="font-medium">{money(answer.amount)}</p>}
                    <p className="txt-compact-xsmall text-ui-fg-subtle">{detailOf(answer)}</p>
                  </td>
                ))}
            </tr>
          ))}
        </tbody>
      </table>
      {differ && <Alert variant="warning">{t("rules.try.differ")}</Alert>}
    </>
  )
}
