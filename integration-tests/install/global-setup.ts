import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { ROOT } from "../../demo/system/root"
import { run } from "./shell"

/** Packs the plugin once for all files. */
export default async function globalSetup(): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-install-"))
  process.env.INSTALL_FOLDER = folder
  await run(`npm pack --pack-destination '${folder}'`, ROOT)
  await run("tar -xzf *.tgz", folder)
}
