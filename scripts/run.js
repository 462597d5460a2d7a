// Runs jest or a TypeScript file on the Node that Medusa needs, installing the project first when
// that is due. This file alone must work on Node 20 with nothing installed.
// `npm start` runs it with `exec`, because a shell left in between keeps npm's signals to itself.
// Windows has no `exec`, and takes the command after the `||`.
const { spawn, spawnSync } = require("node:child_process")
const { createHash } = require("node:crypto")
const fs = require("node:fs")
const path = require("node:path")

const root = path.dirname(__dirname)
const modules = path.join(root, "node_modules")
const packagedNode = path.join(
  modules,
  "node/bin",
  process.platform === "win32" ? "node.exe" : "node",
)
const stamp = path.join(modules, ".installed-lockfile")

function install() {
  const lockfile = fs.readFileSync(path.join(root, "package-lock.json"))
  const wanted = createHash("sha256").update(lockfile).digest("hex")
  // Without a stamp the packages came from a plain `npm install`, which is as good.
  const outdated = fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") !== wanted
  // npm writes this file last, so an install that was cut short lacks it.
  const finished = fs.existsSync(path.join(modules, ".package-lock.json"))
  if (fs.existsSync(packagedNode) && finished && !outdated) return

  console.log("Installing packages. This takes a few minutes, once.")
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--loglevel=error"], {
    cwd: root,
    stdio: "inherit",
    shell: process.platform === "win32",
    env: { ...process.env, FIRST_DATA_SKIP_BUILD: "1" },
  })
  if (status !== 0) {
    console.error("The packages could not be installed: see npm's message above.")
    process.exit(status ?? 1)
  }
  fs.writeFileSync(stamp, wanted)
}

/** The machine's own Node if it is a 22 that Medusa takes, or else the npm package's. */
function chooseNode() {
  // Inside an npm script, `node` is already the package's. npm names the one that runs it.
  const own = process.env.npm_node_execpath ?? process.execPath
  const minor = /^v22\.(\d+)/.exec(spawnSync(own, ["--version"]).stdout)?.[1]
  return Number(minor) >= 22 ? own : packagedNode
}

function run([target, ...rest]) {
  const node = chooseNode()
  const program =
    target === "jest"
      ? ["--experimental-vm-modules", "--no-warnings", path.join(modules, "jest/bin/jest.js")]
      : ["--require", "@swc-node/register", target]
  const child = spawn(node, [...program, ...rest], {
    cwd: root,
    stdio: "inherit",
    env: {
      // Every process that loads TypeScript files would otherwise compile the compiler anew.
      NODE_COMPILE_CACHE: path.join(root, ".cache", "node"),
      ...process.env,
      PATH: path.dirname(node) + path.delimiter + process.env.PATH,
    },
  })
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => child.kill(signal))
  }
  child.on("exit", (code) => process.exit(code ?? 1))
}

install()
if (process.argv.length > 2) run(process.argv.slice(2))
