import path from "node:path"
import { buildOnce, fingerprint } from "../system/cache"
import { ROOT } from "../system/root"
import { runTask } from "../system/task"

export const ADMIN_PATH = "/app"

export function adminCacheFolder(env = process.env): string {
  const sources = fingerprint([
    "package-lock.json",
    // Not __admin-extensions__.js, which lies there while the package is being built.
    "src/{admin,places}/**/[!_]*",
    "src/storefront/hosted-fields/**",
    "src/typed-numbers.ts",
    "demo/tasks/build-admin.ts",
  ])
  // Medusa's bundler writes the kind of login into the build.
  const key = env.ADMIN_AUTH_TYPE === "jwt" ? `${sources}-jwt` : sources
  return path.join(ROOT, ".cache", "admin", key)
}

/** Returns the folder of the built admin, building it if its sources have changed. */
export async function buildAdmin(
  logFile: string,
  report?: (step: string) => void,
): Promise<string> {
  const built = await buildOnce(adminCacheFolder(), (folder) => {
    report?.("Building the admin")
    return runTask("build-admin", { input: { folder }, env: { NODE_ENV: "production" }, logFile })
  })
  return path.join(built, "public")
}
