import { Alert, Button, clx } from "@medusajs/ui"
import { useEffect, useImperativeHandle, useReducer, useRef, useState } from "react"
import type { ReactNode, Ref } from "react"
import { FIELD_NAMES, HostedFields, type FieldName } from "../../../storefront/hosted-fields/index"
import type { CloverAccount } from "../../../storefront/types"
import { Field } from "../../components/field"
import { useText } from "../../hooks/use-text"

export interface CloverCard {
  /** Rejects with words for the merchant. */
  createToken(): Promise<string>
}

interface Props {
  account: CloverAccount
  card: Ref<CloverCard>
}

const idOf = (name: FieldName): string => `first-data-clover-${name}`

/** Clover's frames, in boxes that look like Medusa's inputs. */
export function CloverFields({ account, card }: Props): ReactNode {
  const t = useText()
  const { sdk_url, public_token, merchant_id } = account
  const footer = useRef<HTMLDivElement>(null)
  const [fields, setFields] = useState<HostedFields>()
  const [attempt, reload] = useReducer((count: number) => count + 1, 0)
  const [, draw] = useReducer((count: number) => count + 1, 0)

  useEffect(() => {
    const mounted = new HostedFields(
      { sdk_url, public_token, merchant_id },
      {
        container: (name) => document.getElementById(idOf(name))!,
        footer: footer.current!,
        placeholderColor: () => getComputedStyle(footer.current!).getPropertyValue("--fg-muted"),
        draw,
      },
    )
    setFields(mounted)
    return () => mounted.close()
  }, [sdk_url, public_token, merchant_id, attempt])

  useEffect(() => {
    for (const name of FIELD_NAMES) {
      fields?.frames[name]?.setAttribute("title", t(`order.take.clover.label.${name}`))
    }
  })

  useImperativeHandle(card, () => ({
    async createToken() {
      const result = (await fields?.createToken()) ?? "closed"
      if (typeof result === "object") return result.token
      throw new Error(t(`order.take.clover.${result}`))
    },
  }))

  return (
    <>
      {fields?.hasFailed && (
        <Alert variant="error" role="alert">
          <p className="mb-2">{t("order.take.clover.unavailable")}</p>
          <Button type="button" size="small" variant="secondary" onClick={reload}>
            {t("order.take.clover.reload")}
          </Button>
        </Alert>
      )}
      <div className={fields?.hasFailed ? "hidden" : "grid grid-cols-3 gap-x-4 gap-y-5"}>
        {FIELD_NAMES.map((name) => (
          <div key={name} className={clx(name === "number" && "col-span-3")}>
            <Field
              label={t(`order.take.clover.label.${name}`)}
              problems={fields?.faults[name] && [t(`order.take.clover.fault.${name}`)]}
            >
              {({ "aria-invalid": isInvalid, ...ties }) => (
                <div
                  {...ties}
                  id={idOf(name)}
                  role="group"
                  className={clx(
                    "bg-ui-bg-field shadow-borders-base text-ui-fg-base txt-compact-small h-8 rounded-md",
                    fields?.focused === name && "shadow-borders-interactive-with-active",
                    isInvalid && "!shadow-borders-error",
                  )}
                />
              )}
            </Field>
          </div>
        ))}
        <div ref={footer} className="txt-compact-small col-span-3" />
      </div>
    </>
  )
}
