import { execFile } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { promisify } from "node:util"
import { buildOnce, fingerprint } from "../../demo/system/cache"
import { ROOT } from "../../demo/system/root"

const SOURCES = ["{package,tsconfig}.json", "src/**", "integration-tests/crowded/{build.ts,app/**}"]

/**
 * Returns the folder of a store that has the compiled plugin as a package. It lies inside the
 * repository, to share its other packages. The admin's bundle and the type check are left out.
 */
export function buildApp(): Promise<string> {
  return buildOnce(path.join(ROOT, ".cache", "crowded", fingerprint(SOURCES)), async (folder) => {
    fs.cpSync(path.join(__dirname, "app"), folder, { recursive: true })
    const plugin = path.join(folder, "node_modules", "medusa-plugin-first-data")
    fs.cpSync(path.join(ROOT, "package.json"), path.join(plugin, "package.json"))
    const tsc = path.join(ROOT, "node_modules", "typescript", "bin", "tsc")
    const output = ["--declaration", "false", "--outDir", path.join(plugin, ".medusa", "server")]
    await promisify(execFile)(process.execPath, [tsc, "--project", ROOT, "--noCheck", ...output])
  })
}
