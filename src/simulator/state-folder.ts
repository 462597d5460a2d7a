import fs from "node:fs"
import os from "node:os"
import path from "node:path"

export type StateFolder = { path: string; release(): void }

const claimedHere = new Set<string>()

/** Claims a folder for this simulator alone: two that shared a journal would corrupt it. */
export function claimFolder(dir: string | undefined): StateFolder {
  if (dir === undefined) {
    const temporary = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-simulator-"))
    return {
      path: temporary,
      release: () => fs.rmSync(temporary, { recursive: true, force: true }),
    }
  }

  const folder = path.resolve(dir)
  const lock = path.join(folder, "simulator.pid")
  const isNew = fs.mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined
  // The folder holds private keys, and usually lies inside someone's repository.
  if (isNew) fs.writeFileSync(path.join(folder, ".gitignore"), "*\n")
  if (fs.existsSync(lock)) {
    if (isHeld(lock)) {
      throw new Error(`Another simulator is using ${folder}. If none is running, delete ${lock}.`)
    }
    fs.rmSync(lock)
  }
  fs.writeFileSync(lock, String(process.pid), { flag: "wx" })
  claimedHere.add(lock)

  return {
    path: folder,
    release() {
      claimedHere.delete(lock)
      fs.rmSync(lock, { force: true })
    },
  }
}

function isHeld(lock: string): boolean {
  const pid = Number(fs.readFileSync(lock, "utf8"))
  // Process ids repeat after a reboot, and in a container on every start.
  if (pid === process.pid) return claimedHere.has(lock)
  if (fs.statSync(lock).mtimeMs < Date.now() - os.uptime() * 1000) return false
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch {
    return false
  }
}
