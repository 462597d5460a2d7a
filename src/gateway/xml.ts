/** An element's children by name. A list repeats its element. */
export interface XmlEntity {
  readonly [name: string]: string | number | undefined | XmlEntity | readonly XmlEntity[]
}

/** A card or a check, ready to be sent. */
export interface XmlTender {
  entities: XmlEntity
  /** Kept out of the result, should the gateway echo them. */
  secrets: readonly (string | undefined)[]
}

/** XML allows a raw apostrophe in text, but the gateway is known to refuse one. */
const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  "'": "&apos;",
  '"': "&quot;",
}

/** Leaves out empty elements at every depth, because the gateway takes them for bad values. */
export function toXml(entity: XmlEntity): string {
  return Object.entries(entity)
    .flatMap(([name, children]) =>
      [children].flat().map((child) => {
        const content = typeof child === "object" ? toXml(child) : escape(String(child ?? ""))
        return content && `<${name}>${content}</${name}>`
      }),
    )
    .join("")
}

function escape(text: string): string {
  return text.replace(/[&<>'"]/g, (character) => ESCAPES[character] ?? character)
}
