import { runInThisContext } from "node:vm"

type Transliterate = (text: string) => string

let anyAscii: Transliterate | undefined

/**
 * any-ascii is an ES module. Node can require it, but Jest, in which stores run their tests, cannot.
 * Jest also replaces `createRequire`, so that is taken from the real `process`, outside its sandbox.
 */
function loadAnyAscii(): Transliterate {
  const realProcess: NodeJS.Process = runInThisContext("process")
  const require = realProcess.getBuiltinModule("node:module").createRequire(__filename)
  return require("any-ascii").default
}

/** Spells any text in ASCII. The tables are large, and are loaded only for text that needs them. */
export function transliterate(text: string): string {
  if (/^\p{ASCII}*$/u.test(text)) return text
  anyAscii ??= loadAnyAscii()
  return anyAscii(text)
}
