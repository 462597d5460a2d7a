// Builds src/storefront, which Medusa's compiler leaves out: the scripts that the backend serves, and
// the package's ./storefront and ./react exports with their types.
const { execFileSync } = require("node:child_process")
const fs = require("node:fs")
const path = require("node:path")
const esbuild = require("esbuild")

const root = path.dirname(__dirname)
const source = path.join(root, "src", "storefront")

const styleSheetsAsText = {
  name: "style-sheets-as-text",
  setup(build) {
    build.onLoad({ filter: /\.css$/ }, async (file) => {
      const css = fs.readFileSync(file.path, "utf8")
      const { code } = await esbuild.transform(css, { loader: "css", minify: true })
      return { contents: code, loader: "text" }
    })
  },
}

async function bundle(entry, options) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [path.join(source, entry)],
    absWorkingDir: root,
    bundle: true,
    write: false,
    target: "es2022",
    plugins: [styleSheetsAsText],
    ...options,
  })
  return outputFiles[0].text
}

/** What the backend serves under /first-data. The first imports the second when a page needs it. */
const SCRIPTS = {
  "payment.js": ["script.ts", "iife"],
  "subscriptions.js": ["subscriptions/screen.ts", "esm"],
}

function bundleScript(name) {
  const [entry, format] = SCRIPTS[name]
  const license = fs.readFileSync(require.resolve("credit-card-type/LICENSE"), "utf8")
  const footer = { js: `/*! Includes credit-card-type.\n\n${license}*/` }
  return bundle(entry, { format, minify: true, footer })
}

async function bundleExport(name, options) {
  const as = (format) => bundle(`${name}.ts`, { packages: "external", ...options, ...format })
  return {
    [`${name}.mjs`]: await as({ format: "esm" }),
    [`${name}.js`]: await as({ format: "cjs", platform: "node" }),
  }
}

async function build(folder) {
  const files = {
    "payment.js": await bundleScript("payment.js"),
    "subscriptions.js": await bundleScript("subscriptions.js"),
    ...(await bundleExport("index")),
    // The directive lets a server component render these.
    ...(await bundleExport("react", { banner: { js: '"use client";' } })),
  }
  fs.mkdirSync(folder, { recursive: true })
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text)

  // The source imports from beside its folder, so the types come out one level down.
  const types = path.join(folder, ".types")
  const tsc = [require.resolve("typescript/bin/tsc"), "-p", source, "--outDir", types]
  const declarations = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly"]
  execFileSync(process.execPath, [...tsc, ...declarations], { stdio: "inherit" })
  fs.cpSync(path.join(types, "storefront"), folder, { recursive: true })
  fs.rmSync(types, { recursive: true })
}

module.exports = { bundleScript }

if (require.main === module) {
  build(process.argv[2] ?? path.join(root, ".medusa", "server", "src", "storefront"))
}
