import loadMedusa from "@medusajs/medusa/loaders/index"
import express from "express"
import type { Login } from "../database/prepare"
import { ROOT } from "../system/root"
import { seedStore } from "../seed"

export default async function seed(admin: Login): Promise<void> {
  const { container } = await loadMedusa({
    directory: ROOT,
    expressApp: express(),
    skipLoadingEntryPoints: true,
  })
  await seedStore(container, admin)
}
