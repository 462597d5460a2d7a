import { XMLParser, XMLValidator } from "fast-xml-parser"
import { escapeXml } from "./reply"

export const ORDER_TYPES = [
  "SALE",
  "PREAUTH",
  "POSTAUTH",
  "VOID",
  "CREDIT",
  "CALCSHIPPING",
  "CALCTAX",
] as const

export const ENTITIES = [
  "merchantinfo",
  "orderoptions",
  "transactiondetails",
  "payment",
  "creditcard",
  "telecheck",
  "billing",
  "shipping",
  "periodic",
  "notes",
] as const
export type Entity = (typeof ENTITIES)[number]

export type Fields = Partial<Record<string, string>>
export type Item = { fields: Fields; options: Fields[] }

/** An `<order>`. Names are in lower case, and empty elements and entities are left out. */
export type Request = Partial<Record<Entity, Fields>> & {
  ordertype: string
  items: Item[]
  isAscii: boolean
  /** An element stands where the protocol has none, or holds others where it has text. */
  hasStrayElement?: boolean
}

type Element = { name: string; text: string; children: Element[] }
type ParsedNode = Record<string, unknown>

const parser = new XMLParser({
  preserveOrder: true,
  parseTagValue: false,
  processEntities: false,
  ignoreDeclaration: true,
  ignorePiTags: true,
})
const NAMED_ENTITIES: Fields = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }

/** Gives nothing for a body that is not one well-formed `<order>`. */
export function parseRequest(body: Buffer): Request | undefined {
  try {
    const xml = new TextDecoder("utf-8", { fatal: true })
      .decode(body)
      .trim()
      // Entities are resolved below, where a CDATA section would no longer be recognizable.
      .replace(/<!\[CDATA\[(.*?)(?:\]\]>|$)/gs, (_, text: string) =>
        escapeXml(text).replaceAll("'", "&apos;"),
      )
    if (/<!DOCTYPE/i.test(xml) || XMLValidator.validate(xml) !== true) return undefined
    const [order, ...others] = elementsOf(parser.parse(xml))
    return order?.name === "order" && others.length === 0 ? requestOf(order) : undefined
  } catch {
    return undefined
  }
}

function elementsOf(nodes: ParsedNode[]): Element[] {
  return nodes.flatMap(Object.entries).flatMap(([name, content]) => {
    if (!Array.isArray(content)) return []
    const text = content.map((node: ParsedNode) => node["#text"] ?? "").join("")
    return { name: name.toLowerCase(), text: resolve(text).trim(), children: elementsOf(content) }
  })
}

/** Throws on an entity that XML does not define, and as the gateway does on a raw apostrophe. */
function resolve(text: string): string {
  if (text.includes("'")) throw new SyntaxError("Raw apostrophe")
  return text.replace(/&(#?)(\w*);/g, (_, numeric: string, name: string) => {
    if (numeric) return String.fromCodePoint(Number(`0${name}`))
    if (!Object.hasOwn(NAMED_ENTITIES, name)) throw new SyntaxError("Unknown entity")
    return NAMED_ENTITIES[name] ?? ""
  })
}

function childrenOf(parents: Element[], name: string): Element[] {
  return parents.flatMap((parent) => parent.children).filter((child) => child.name === name)
}

function fieldsOf(...parents: Element[]): Fields {
  const filled = parents.flatMap((parent) => parent.children).filter((child) => child.text !== "")
  return Object.fromEntries(filled.map(({ name, text }) => [name, text]))
}

function isFilled(fields: Fields): boolean {
  return Object.keys(fields).length > 0
}

const CONTAINERS: Partial<Record<string, readonly string[]>> = {
  order: [...ENTITIES, "items"],
  items: ["item"],
  options: ["option"],
}

function hasStray({ name, children }: Element): boolean {
  return children.some((child) => {
    if (CONTAINERS[name]) return !CONTAINERS[name].includes(child.name) || hasStray(child)
    const holdsOptions = name === "item" && /^options?$/.test(child.name)
    return holdsOptions ? hasStray(child) : child.children.length > 0
  })
}

function requestOf(order: Element): Request {
  const entities: Partial<Record<Entity, Fields>> = {}
  for (const name of ENTITIES) {
    const fields = fieldsOf(...childrenOf([order], name))
    if (isFilled(fields)) entities[name] = fields
  }
  const items = childrenOf(childrenOf([order], "items"), "item")
    .map((item) => ({
      fields: fieldsOf(item),
      options: childrenOf([item, ...childrenOf([item], "options")], "option")
        .map((option) => fieldsOf(option))
        .filter(isFilled),
    }))
    .filter((item) => isFilled(item.fields))

  return {
    ...entities,
    ordertype: entities.orderoptions?.ordertype?.toUpperCase() ?? "",
    items,
    isAscii: /^\p{ASCII}*$/u.test(JSON.stringify([entities, items])),
    hasStrayElement: hasStray(order),
  }
}

const SECRETS = ["cvmvalue", "track", "cavv", "xid", "account", "dl", "ssn"]

/** The entities with the card number cut to its last four digits, and other secrets removed. */
export function withoutSecrets(request: Request): object {
  const scrub = (fields: Fields): Fields => {
    const kept = Object.entries(fields).filter(([name]) => !SECRETS.includes(name))
    const last4 = fields.cardnumber?.replace(/\D/g, "").slice(-4)
    return { ...Object.fromEntries(kept), ...(last4 !== undefined && { cardnumber: last4 }) }
  }
  const entities = ENTITIES.flatMap((name) => (request[name] ? [[name, scrub(request[name])]] : []))
  const items = request.items.map(({ fields, options }) => ({
    ...scrub(fields),
    ...(options.length > 0 && { options: options.map(scrub) }),
  }))
  return { ...Object.fromEntries(entities), ...(items.length > 0 && { items }) }
}
