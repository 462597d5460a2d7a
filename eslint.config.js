const js = require("@eslint/js")
const globals = require("globals")
const typescript = require("typescript-eslint")

// Top to bottom. A folder imports only from the rows below its own.
const LAYERS = [
  ["api", "jobs", "subscribers"],
  ["workflows"],
  ["providers"],
  ["payments", "quotes"],
  ["modules"],
  ["simulator", "doctor"],
  ["gateway", "rates"],
  ["places"],
]
const WITHOUT_MEDUSA = ["simulator", "doctor", "gateway", "rates", "places"]
const BROWSER = ["admin", "storefront"]

const folders = (names) => `^(\\.\\./)+(${names.join("|")})(/|$)`

const restrict = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
})

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const beside = layer.filter((other) => other !== folder)
    const above = [...BROWSER, ...LAYERS.slice(0, depth).flat(), ...beside]
    const patterns = [{ regex: folders(above), message: "Imports run downward only." }]
    if (WITHOUT_MEDUSA.includes(folder)) {
      patterns.push({ regex: "^@medusajs/", message: "This folder works without Medusa." })
    }
    if (folder === "simulator") {
      patterns.push({
        regex: folders(["gateway"]),
        message: "The simulator shares no code with the client that it tests.",
      })
    }
    return restrict(folder, patterns)
  }),
)

const browserRules = BROWSER.map((folder) =>
  restrict(folder, [
    {
      regex: folders(LAYERS.flat().filter((folder) => folder !== "places")),
      allowTypeImports: true,
      message: "Pages reach the server over HTTP only.",
    },
  ]),
)

module.exports = [
  { ignores: [".medusa", ".demo", ".cache", "coverage"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  { files: ["**/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["demo/shop/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  ...layerRules,
  ...browserRules,
]
