import fs from "node:fs"
import { parseArgs } from "node:util"
import { z } from "zod"
import { decodeText, MAX_RULE_FILE_BYTES } from "../rates"
import { readNumber } from "../typed-numbers"
import { BEHAVIOUR_FIELDS, DEFAULT_BEHAVIOUR, DEFAULT_STORE_NUMBER, InputError } from "./options"
import type { Behaviour, SimulatorOptions } from "./options"

/** `value` is how the help shows what the flag takes, and `read` turns that into an option. */
type Flag = { value: string; help: string; shown: string; read(text: string): unknown }

const asText = (text: string): string => text

const MAIN_FLAGS = {
  dir: {
    value: "FOLDER",
    help: "Where certificates and orders are kept",
    shown: ".first-data-simulator",
    read: asText,
  },
  port: { value: "N", help: "The gateway's port; 0 is any", shown: "1129", read: readPort },
  controlPort: { value: "N", help: "The control port; 0 is any", shown: "1130", read: readPort },
  cloverPort: { value: "N", help: "Clover's port; 0 is any", shown: "1131", read: readPort },
  cloverTls: {
    value: "true|false",
    help: "Serve Clover over TLS, which a browser will not trust",
    shown: "false",
    read: (text) => readChoice([true, false], text),
  },
  storeNumber: { value: "N", help: "The store number", shown: DEFAULT_STORE_NUMBER, read: asText },
  shippingFile: { value: "FILE", help: "A shipping file", shown: "sample rates", read: readFile },
  fulltax: {
    value: "FILE|LINE",
    help: 'A fulltax line such as "TX 8.25", or its file',
    shown: "sample rates",
    read: (text) => (/^(fulltax:|[a-z]{2} )/i.test(text) ? text : readFile(text)),
  },
} satisfies Record<string, Flag>

const BEHAVIOUR_FLAGS = Object.fromEntries(
  Object.entries(BEHAVIOUR_FIELDS).map(([name, schema]): [string, Flag] => {
    const initial = DEFAULT_BEHAVIOUR[name as keyof Behaviour]
    const about = { help: schema.description ?? "", shown: String(initial) }
    if (schema instanceof z.ZodNumber) {
      return [name, { ...about, value: "N", read: (text) => schema.parse(numberFor(schema, text)) }]
    }
    const choices = schema instanceof z.ZodEnum ? schema.options : [true, false]
    return [name, { ...about, value: choices.join("|"), read: (text) => readChoice(choices, text) }]
  }),
)

function readChoice(choices: unknown[], text: string): unknown {
  const choice = choices.find((each) => String(each) === text.toLowerCase())
  if (choice === undefined) throw new InputError(`expected ${choices.join(" or ")}`)
  return choice
}

function numberFor(schema: z.ZodNumber, text: string): number {
  const { value, problem } = readNumber(text, { decimals: schema.format === "safeint" ? 0 : 17 })
  if (problem === "ambiguous") throw new InputError("expected a number with no thousands separator")
  if (problem === "too_precise") throw new InputError("expected a whole number")
  if (problem || Number(value) < 0) throw new InputError("expected a number, zero or more")
  return Number(value)
}

function readPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InputError("expected 0 to 65535")
  return Number(text)
}

function readFile(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false })
  if (!stats || stats.isDirectory()) throw new InputError("there is no such file")
  if (stats.size > MAX_RULE_FILE_BYTES) {
    throw new InputError(`the file is larger than ${MAX_RULE_FILE_BYTES / 1024} KB`)
  }
  return decodeText(fs.readFileSync(file))
}

function flagOf(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
}

export function readFlags(args: string[]): {
  help: boolean
  json: boolean
  options: SimulatorOptions
} {
  const names = Object.keys({ ...MAIN_FLAGS, ...BEHAVIOUR_FLAGS }).map(flagOf)
  const { values }: { values: Record<string, unknown> } = parseArgs({
    args,
    options: {
      ...Object.fromEntries(names.map((name) => [name, { type: "string" } as const])),
      json: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  })

  const given = (flags: Record<string, Flag>): object =>
    Object.fromEntries(
      Object.entries(flags).flatMap(([option, { read }]) => {
        const text = values[flagOf(option)]
        try {
          return typeof text === "string" ? [[option, read(text)]] : []
        } catch (error) {
          const { message } = error instanceof z.ZodError ? error.issues[0]! : (error as Error)
          throw new InputError(`--${flagOf(option)} ${text}: ${message}`)
        }
      }),
    )
  const { dir, port, controlPort } = MAIN_FLAGS
  const defaults = { dir: dir.shown, port: +port.shown, controlPort: +controlPort.shown }
  return {
    help: values.help === true,
    json: values.json === true,
    options: { ...defaults, ...given(MAIN_FLAGS), behaviour: given(BEHAVIOUR_FLAGS) },
  }
}

export function helpText(): string {
  const list = (flags: Record<string, Flag>): string =>
    Object.entries(flags)
      .map(([option, { value, help, shown }]) => {
        return `  --${flagOf(option)} ${value}\n      ${help} (default: ${shown})`
      })
      .join("\n")

  return `Usage: first-data-simulator [options]

Runs a stand-in for the First Data Global Gateway and for Clover on 127.0.0.1.

${list(MAIN_FLAGS)}
  --json
      Print the addresses and files as one line of JSON
  -h, --help
      Print this text

How the gateway behaves (POST /behaviour on the control port changes these while it runs):

${list(BEHAVIOUR_FLAGS)}`
}
