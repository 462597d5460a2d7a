import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { startPostgres } from "../../demo/database/postgres"
import { stopAllTasks } from "../../demo/system/task"
import { describeStore } from "./in-a-store"
import { fetchManager, MANAGERS } from "./managers"
import { writeFiles } from "./other-store"
import { NAME, pack, snapshot } from "./package"
import { importedPackages, readPackage } from "./package-files"
import { pnpmGitSetting } from "./readme"
import { run, stopAllCommands } from "./shell"

// Each suite stands alone, so `-t "^(the package|with pnpm)"` runs a part.
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-install-"))
let packing, postgres

beforeAll(async () => {
  // Not awaited: the first store is installed meanwhile.
  packing = pack(folder)
  packing.catch(() => {})
  const cluster = { folder: path.join(folder, "postgres"), disposable: true }
  postgres = await startPostgres(cluster, path.join(folder, "postgres.log"))
})

afterAll(async () => {
  await stopAllCommands()
  await stopAllTasks()
  // Node's own removal takes minutes over several node_modules folders.
  await run(`rm -rf '${folder}'`, os.tmpdir())
})

for (const manager of MANAGERS) {
  describeStore(manager, { folder, packed: () => packing, postgresUrl: () => postgres.url })
}

describe("the package", () => {
  let files, manifest
  beforeAll(async () => {
    ;({ files } = await packing)
    manifest = JSON.parse(files["package.json"])
  })

  test("holds the build and its licence, and no demo, test or key", () => {
    const names = Object.keys(files)
    expect(names.filter((name) => !name.startsWith(".medusa/server/src/")).sort()).toEqual([
      "LICENSE",
      "README.md",
      "package.json",
    ])
    expect(names.filter((name) => /demo|\.spec\.|tests?\/|\.(pem|p12|key)$/.test(name))).toEqual([])
    const key = /PRIVATE KEY-----(\s|\\n)+[\w+/]{60}/
    expect(names.filter((name) => key.test(files[name]))).toEqual([])
    expect(files.LICENSE).toMatch(/^MIT License/)
    expect(manifest.keywords).toEqual(
      expect.arrayContaining(["medusa-v2", "medusa-plugin-integration", "medusa-plugin-payment"]),
    )
  })

  test("declares what it imports, and nothing else", () => {
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
    // withFirstData() names this one's modules for Medusa to load.
    const used = new Set([...importedPackages(files), "@medusajs/medusa"])
    // The compiler writes this name for the types that @medusajs/framework passes on.
    used.delete("@medusajs/types")
    expect(declared.sort()).toEqual([...used].sort())
  })
})

describe("from a git URL", () => {
  let url
  beforeAll(async () => (url = await snapshot(folder)))

  test.each(MANAGERS.slice(0, 2))("$name builds the tarball's files", async (manager) => {
    const project = path.join(folder, `git-${manager.name}`)
    writeFiles(project, { "package.json": "{}", "pnpm-workspace.yaml": pnpmGitSetting(url) })
    await fetchManager(manager, folder)
    await run(`${manager.name} add '${url}'`, project)
    const fromGit = readPackage(path.join(project, "node_modules", NAME))
    const { files } = await packing

    // The admin's bundler orders pages as it finds them, so a bundle counts as its list of sources.
    const essence = (name, code) =>
      /src\/admin\/index\.m?js$/.test(name) ? String(code.match(/^\/\/ src\/.+/gm).sort()) : code
    const same = (name) => essence(name, files[name]) === essence(name, fromGit[name])
    expect(Object.keys(fromGit).sort()).toEqual(Object.keys(files).sort())
    expect(Object.keys(files).filter((name) => !same(name))).toEqual([])
  })
})
