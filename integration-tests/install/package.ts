import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../../demo/system/root"
import { readPackage } from "./package-files"
import { run } from "./shell"

export const NAME = "medusa-plugin-first-data"

/** Where this run has packed the plugin, and where its projects go. */
export const FOLDER = process.env.INSTALL_FOLDER!

export function packed(): { tarball: string; files: Record<string, string> } {
  const [tarball] = fs.globSync(path.join(FOLDER, "*.tgz"))
  return { tarball, files: readPackage(path.join(FOLDER, "package")) }
}

/** The URL of a repository that has the files as they are now, committed or not. */
export async function snapshot(): Promise<string> {
  const repository = path.join(FOLDER, "plugin.git")
  const git = { GIT_DIR: repository, GIT_WORK_TREE: ROOT }
  const author = "-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false"
  await run(`git init -q --bare '${repository}'`, FOLDER)
  await run(`git add --all && git ${author} commit -q -m Snapshot`, ROOT, git)
  return `git+file://${repository}`
}
