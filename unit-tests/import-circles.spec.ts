import fs from "node:fs"
import path from "node:path"

const SRC = path.join(__dirname, "..", "src")
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?"(\.[^"]*)"/g
const ENDINGS = [".ts", ".tsx", "/index.ts", "/index.tsx"]

/** The files that each file imports, for its types too. */
function importsOf(sources: Map<string, string>): Map<string, string[]> {
  const resolve = (file, name) => {
    const target = path.join(path.dirname(file), name.replace(/\.js$/, ""))
    return ENDINGS.map((ending) => path.normalize(target + ending)).filter((at) => sources.has(at))
  }
  return new Map(
    [...sources].map(([file, text]) => [
      file,
      [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, name]) => resolve(file, name)),
    ]),
  )
}

function circlesIn(sources: Map<string, string>): string[] {
  const imports = importsOf(sources)
  const circles = new Set<string>()
  const done = new Set<string>()
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) circles.add([...trail.slice(trail.indexOf(file)), file].join(" > "))
    else if (!done.has(file)) {
      for (const next of imports.get(file)) visit(next, [...trail, file])
      done.add(file)
    }
  }
  for (const file of imports.keys()) visit(file, [])
  return [...circles]
}

test("no file of src imports itself through others", () => {
  const files = fs.globSync("**/*.{ts,tsx}", { cwd: SRC })
  const sources = new Map(files.map((at) => [at, fs.readFileSync(path.join(SRC, at), "utf8")]))
  expect(importsOf(sources).get("config.ts")).not.toEqual([])
  expect(circlesIn(sources)).toEqual([])
})

test("a circle is found through types, re-exports and a folder's index", () => {
  const index = path.join("b", "index.ts")
  const sources = new Map([
    ["a.ts", 'import type { B } from "./b"'],
    [index, 'export {\n  B,\n} from "../c"'],
    ["c.tsx", 'const later = () => import("./a.js")'],
    ["d.ts", 'import "./a"\nimport "./c"'],
  ])
  expect(circlesIn(sources)).toEqual([`a.ts > ${index} > c.tsx > a.ts`])
})
