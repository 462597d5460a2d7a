// What `medusa db:migrate` does. That command forks Medusa's CLI, which needs ts-node.
import { ContainerRegistrationKeys } from "@medusajs/framework/utils"
import { migrate } from "@medusajs/medusa/commands/db/migrate"
import { migrateSearchIndexes } from "@medusajs/medusa/commands/db/migrate-search"
import { runMigrationScripts } from "@medusajs/medusa/commands/db/run-scripts"
import { initializeContainer } from "@medusajs/medusa/loaders/index"

export default async function migrateAll(): Promise<void> {
  process.env.MEDUSA_WORKER_MODE = "server"
  const container = await initializeContainer(process.cwd())
  const logger = container.resolve(ContainerRegistrationKeys.LOGGER)
  const project = { directory: process.cwd(), container, logger }
  await migrate({
    ...project,
    skipLinks: false,
    skipSearch: true,
    skipScripts: true,
    executeAllLinks: false,
    executeSafeLinks: true,
    executeAllSearch: false,
    executeSafeSearch: true,
  })
  await migrateSearchIndexes({ ...project, executeSafe: true })
  await runMigrationScripts(project)
}
