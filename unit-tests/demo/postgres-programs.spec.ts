import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { installedPrograms } from "../../demo/database/postgres-programs"

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-programs-"))

/** A folder of programs that answer `--version` as Postgres's do. */
function installation(version, programs = ["postgres", "initdb"]) {
  const bin = fs.mkdtempSync(path.join(folder, "bin-"))
  for (const program of programs) {
    const script = `#!/bin/sh\necho "${program} (PostgreSQL) ${version}"\n`
    fs.writeFileSync(path.join(bin, program), script, { mode: 0o755 })
  }
  return bin
}

function chosenFrom(...folders) {
  jest.replaceProperty(process, "env", { PATH: folders.join(path.delimiter) })
  return installedPrograms()
}

afterEach(() => jest.restoreAllMocks())
afterAll(() => fs.rmSync(folder, { recursive: true }))

test("takes the first Postgres 17 on the path", () => {
  const first = installation("17.6 (Debian 17.6-0+deb13u1)")
  expect(chosenFrom(path.join(folder, "absent"), first, installation("17.10"))).toBe(first)
})

test.each([
  ["an older version", () => installation("15.17")],
  ["a newer version", () => installation("18.1")],
  ["the client's programs alone", () => installation("17.10", ["initdb", "psql"])],
])("passes over %s", (_, unfit) => {
  const fit = installation("17.10")
  expect(chosenFrom(unfit(), fit)).toBe(fit)
})
