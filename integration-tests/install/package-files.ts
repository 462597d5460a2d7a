import fs from "node:fs"
import { isBuiltin } from "node:module"
import path from "node:path"
import ts from "typescript"

/** The text of each of a package's own files, by its path. */
export function readPackage(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" })
  return Object.fromEntries(
    names
      .filter((name) => !name.startsWith("node_modules"))
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  )
}

/** The packages that the code and its type declarations import. */
export function importedPackages(files: Record<string, string>): string[] {
  const specifiers = Object.entries(files)
    .filter(([name]) => !/\.(md|json|css|png)$|^LICENSE$/.test(name))
    .flatMap(([, code]) => ts.preProcessFile(code, true, true).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((name) => !name.startsWith(".") && !isBuiltin(name))
  return [...new Set(specifiers.map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)![0]))].sort()
}

/** Every name that a store can import, with each `*` export spelled out. */
export function entryPoints(exports: object, files: Record<string, string>): string[] {
  return Object.entries(exports).flatMap(([entry, target]) => {
    if (entry === "./package.json") return []
    if (!entry.includes("*")) return [entry]
    const pattern = new RegExp(`^${target.default.slice(2).replace("*", "([^/]+)")}$`)
    return Object.keys(files).flatMap((name) => {
      const match = pattern.exec(name)
      return match ? [entry.replace("*", match[1]!)] : []
    })
  })
}
