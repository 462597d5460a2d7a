import fs from "node:fs"
import path from "node:path"

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]

function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter)
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file))
}

export const chromiumPath = process.env.CHROMIUM_PATH || onPath(CHROMIUM_NAMES)
/** The headless shell opens a page in half the time, since it draws no window around it. */
export const quickChromiumPath =
  process.env.CHROMIUM_PATH || (onPath(["chromium-headless-shell"]) ?? chromiumPath)
export const redisPath = onPath(["redis-server"])

function describeWith(program: string, found: string | undefined) {
  return (title: string, suite: () => void): void => {
    if (found) return describe(title, suite)
    if (process.env.FIRST_DATA_REQUIRE_ALL_SUITES) {
      return test(title, () => {
        throw new Error(`This suite needs ${program}, which was not found.`)
      })
    }
    // Jest drops the console output of a file whose tests are all skipped.
    process.stderr.write(`Skipping "${title}": ${program} was not found.\n`)
    describe.skip(title, suite)
  }
}

export const describeWithChromium = describeWith(
  "Chromium (on PATH or in CHROMIUM_PATH)",
  chromiumPath,
)
export const describeWithFirefox = describeWith("firefox-esr", onPath(["firefox-esr"]))
export const describeWithWebKit = describeWith(
  "WebKitWebDriver and Xvfb",
  onPath(["Xvfb"]) && onPath(["WebKitWebDriver"]),
)
export const describeWithRedis = describeWith("redis-server", redisPath)
