import path from "node:path"
import { buildOnce, fingerprint } from "./cache"
import { ROOT } from "./root"
import { runTask } from "./task"

export const ADMIN_PATH = "/app"

/** Returns the folder of the built admin, building it if its sources have changed. */
export async function buildAdmin(
  logFile: string,
  report?: (step: string) => void,
): Promise<string> {
  const key = fingerprint(["package-lock.json", "src/admin/**", "demo/tasks/build-admin.ts"])
  const built = await buildOnce(path.join(ROOT, ".cache", "admin", key), (folder) => {
    report?.("Building the admin")
    return runTask("build-admin", { input: { folder }, env: { NODE_ENV: "production" }, logFile })
  })
  return path.join(built, "public")
}
