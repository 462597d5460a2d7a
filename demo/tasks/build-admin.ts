import fs from "node:fs"
import path from "node:path"
import { build } from "@medusajs/admin-bundler"
import { ADMIN_PATH } from "../store/admin"
import { ROOT } from "../system/root"

export default async function buildAdmin({ folder }: { folder: string }): Promise<void> {
  // The bundler writes its entry files under the working folder, where two builds would collide.
  process.chdir(folder)
  await build({
    path: ADMIN_PATH,
    backendUrl: "/",
    outDir: path.join(folder, "public"),
    sources: [path.join(ROOT, "src", "admin")].filter(fs.existsSync),
    plugins: ["@medusajs/draft-order/admin"],
  })
  process.chdir(ROOT)
}
