import { createHash } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { tryLock } from "./lock"
import { ROOT } from "./root"

const KEEP_UNUSED_MS = 7 * 24 * 60 * 60 * 1000

/** A hash of the repository's files that match these patterns. */
export function fingerprint(patterns: string[]): string {
  const hash = createHash("sha256")
  for (const name of fs.globSync(patterns, { cwd: ROOT }).sort()) {
    const file = path.join(ROOT, name)
    if (fs.statSync(file).isFile()) hash.update(`${name}\0`).update(fs.readFileSync(file))
  }
  return hash.digest("hex").slice(0, 16)
}

/**
 * Has `build` fill the folder unless it is there already. The folder appears only when complete,
 * and of several processes that want it, one builds while the others wait.
 */
export async function buildOnce(
  folder: string,
  build: (draft: string) => Promise<void>,
): Promise<string> {
  while (!fs.existsSync(folder)) {
    const release = await tryLock(folder)
    if (!release) {
      await sleep(250)
      continue
    }
    const draft = `${folder}.draft`
    try {
      if (fs.existsSync(folder)) break
      fs.rmSync(draft, { recursive: true, force: true })
      fs.mkdirSync(draft, { recursive: true })
      removeUnused(path.dirname(folder))
      await build(draft)
      fs.renameSync(draft, folder)
    } finally {
      release()
    }
  }
  fs.utimesSync(folder, new Date(), new Date())
  return folder
}

function removeUnused(cache: string): void {
  for (const name of fs.readdirSync(cache)) {
    const entry = path.join(cache, name)
    const used = fs.statSync(entry, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()
    if (Date.now() - used > KEEP_UNUSED_MS) fs.rmSync(entry, { recursive: true, force: true })
  }
}
