import { readFileSync } from "node:fs"
import { join } from "node:path"
import { errors, QUOTE_ERRORS } from "../src/errors"

it("lists the catalogue's codes and statuses in docs/routes.md, and no others", () => {
  const page = readFileSync(join(__dirname, "../docs/routes.md"), "utf8")
  const section = page.split("## Error codes")[1].split("\n## ")[0]
  const documented = [...section.matchAll(/^\| (`[^|]+)\|([^|]+)\|/gm)].flatMap(
    ([, codes, statuses]) =>
      codes
        .match(/\w+/g)
        .flatMap((code) => statuses.match(/\d+/g).map((status) => `${code} ${status}`)),
  )
  const catalogued = Object.values({ ...errors, ...QUOTE_ERRORS }).flatMap((entry) =>
    "code" in entry && entry.code ? [`${entry.code} ${entry.status}`] : [],
  )

  expect(documented.sort()).toEqual([...new Set(catalogued)].sort())
})
