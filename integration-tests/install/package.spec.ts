import path from "node:path"
import { fetchManager, MANAGERS } from "./managers"
import { writeFiles } from "./other-store"
import { FOLDER, NAME, packed, snapshot } from "./package"
import { importedPackages, readPackage } from "./package-files"
import { pnpmGitSetting } from "./readme"
import { run, stopAllCommands } from "./shell"

jest.setTimeout(900_000)
const { files } = packed()
afterAll(stopAllCommands)

describe("the package", () => {
  const manifest = JSON.parse(files["package.json"])

  test("holds the build, the docs and the English texts, and no demo, test or key", () => {
    const names = Object.keys(files)
    const folders = [".medusa/server/src/", "docs/", "src/admin/i18n/en/"]
    const isInFolder = (name) => folders.some((folder) => name.startsWith(folder))
    expect(names.filter((name) => !isInFolder(name)).sort()).toEqual([
      "CHANGELOG.md",
      "CONTRIBUTING.md",
      "LICENSE",
      "README.md",
      "SECURITY.md",
      "package.json",
    ])
    expect(names).toEqual(
      expect.arrayContaining(["docs/clover.md", "src/admin/i18n/en/order.json"]),
    )
    expect(names.filter((name) => /demo\/|\.spec\.|tests?\/|\.(pem|p12|key)$/.test(name))).toEqual(
      [],
    )
    const key = /PRIVATE KEY-----(\s|\\n)+[\w+/]{60}/
    expect(names.filter((name) => key.test(files[name]))).toEqual([])
    expect(files.LICENSE).toMatch(/^MIT License/)
    expect(manifest.keywords).toEqual(
      expect.arrayContaining(["medusa-v2", "medusa-plugin-integration", "medusa-plugin-payment"]),
    )
  })

  test("declares what it imports, and nothing else", () => {
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependenciesMeta })
    // withFirstData() names this one's modules for Medusa to load.
    const used = new Set([...importedPackages(files), "@medusajs/medusa"])
    // The compiler writes this name for the types that @medusajs/framework passes on.
    used.delete("@medusajs/types")
    expect(declared.sort()).toEqual([...used].sort())
  })

  // In a workspace, pnpm gives a storefront every optional peer that has a version range and that the
  // store has: all of Medusa. A peer that is only in peerDependenciesMeta is linked where it exists.
  test("gives a version range only to peers that bring next to nothing along", () => {
    expect(Object.keys(manifest.peerDependencies)).toEqual(["@medusajs/admin-sdk", "react"])
  })
})

describe("from a git URL", () => {
  let url
  beforeAll(async () => (url = await snapshot()))

  test.each(MANAGERS.slice(0, 2))("$name builds the tarball's files", async (manager) => {
    const project = path.join(FOLDER, `git-${manager.name}`)
    writeFiles(project, { "package.json": "{}", "pnpm-workspace.yaml": pnpmGitSetting(url) })
    await fetchManager(manager, FOLDER)
    await run(`${manager.name} add '${url}'`, project)
    const fromGit = readPackage(path.join(project, "node_modules", NAME))

    // The admin's bundler orders pages as it finds them, so a bundle counts as its list of sources.
    const essence = (name, code) =>
      /src\/admin\/index\.m?js$/.test(name) ? String(code.match(/^\/\/ src\/.+/gm).sort()) : code
    const same = (name) => essence(name, files[name]) === essence(name, fromGit[name])
    expect(Object.keys(fromGit).sort()).toEqual(Object.keys(files).sort())
    expect(Object.keys(files).filter((name) => !same(name))).toEqual([])
  })
})
