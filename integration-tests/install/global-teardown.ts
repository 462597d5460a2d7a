import os from "node:os"
import { run } from "./shell"

export default async function globalTeardown(): Promise<void> {
  // Node's own removal takes minutes over several node_modules folders.
  await run(`rm -rf '${process.env.INSTALL_FOLDER}'`, os.tmpdir())
}
