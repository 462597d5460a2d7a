import { readFileSync } from "node:fs"
import { join } from "node:path"
import { errors, QUOTE_ERRORS } from "../src/errors"

it("lists the catalogue's codes and statuses in docs/routes.md, and no others", () => {
  const page = readFileSync(join(__dirname, "../docs/routes.md"), "utf8")
  const section = page.split("## Error codes")[1].split("\n## ")[0]
  const documented = [...section.matchAll(/^\| `(\w+)` +\|([^|]+)\|/gm)].flatMap(
    ([, code, statuses]) => statuses.split(",").map((status) => `${code} ${status.trim()}`),
  )
  const catalogued = Object.values({ ...errors, ...QUOTE_ERRORS }).flatMap((entry) =>
    "code" in entry && entry.code ? [`${entry.code} ${entry.status}`] : [],
  )

  expect(documented.sort()).toEqual([...new Set(catalogued)].sort())
})
