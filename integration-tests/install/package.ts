import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../../demo/system/root"
import { readPackage } from "./package-files"
import { run } from "./shell"

export const NAME = "medusa-plugin-first-data"

export interface Packed {
  tarball: string
  files: Record<string, string>
}

export async function pack(folder: string): Promise<Packed> {
  await run(`npm pack --pack-destination '${folder}'`, ROOT)
  const [tarball] = fs.globSync(path.join(folder, "*.tgz"))
  await run(`tar -xzf '${tarball}'`, folder)
  return { tarball, files: readPackage(path.join(folder, "package")) }
}

/** The URL of a repository that has the files as they are now, committed or not. */
export async function snapshot(folder: string): Promise<string> {
  const repository = path.join(folder, "plugin.git")
  const git = { GIT_DIR: repository, GIT_WORK_TREE: ROOT }
  const author = "-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false"
  await run(`git init -q --bare '${repository}'`, folder)
  await run(`git add --all && git ${author} commit -q -m Snapshot`, ROOT, git)
  return `git+file://${repository}`
}
