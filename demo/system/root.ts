import path from "node:path"

/** The repository, which is also the Medusa project. */
export const ROOT = path.join(__dirname, "..", "..")
