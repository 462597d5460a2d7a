const js = require("@eslint/js")
const globals = require("globals")
const typescript = require("typescript-eslint")

// Top to bottom. A folder imports only from the rows below its own.
const LAYERS = [
  ["api", "jobs", "subscribers"],
  ["workflows"],
  ["providers", "setup"],
  ["payments"],
  ["backends", "quotes", "report"],
  ["modules"],
  ["framework", "internals"],
  ["errors"],
  ["simulator", "doctor"],
  ["clover"],
  ["gateway", "rates"],
  ["places"],
]
// The same within src/payments, where a folder is reached only through its index.ts.
const PAYMENT_LAYERS = [
  ["reconcile"],
  ["checkout", "follow-ups"],
  ["sync"],
  ["subscriptions"],
  ["calls"],
  ["medusa"],
  ["rules"],
]
const WITHOUT_MEDUSA = ["simulator", "doctor", "report", "clover", "gateway", "rates", "places"]
const BROWSER = ["admin", "storefront"]

const folders = (names) => `^(\\.\\./)+(${names.join("|")})(/|$)`

const restrict = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
})

const THROUGH_FACE = {
  regex: `(^\\.\\.|/payments)/(${PAYMENT_LAYERS.flat().join("|")})/`,
  message: "Import a folder of src/payments through its index.ts.",
}

const LITERAL_SPREAD = {
  selector:
    "ObjectExpression > SpreadElement > ObjectExpression, ArrayExpression > SpreadElement > ArrayExpression",
  message: "Write the members out instead of spreading a literal.",
}

function downwardOnly(layers, folder) {
  const depth = layers.findIndex((layer) => layer.includes(folder))
  const others = [...BROWSER, ...layers.slice(0, depth + 1).flat()].filter(
    (each) => each !== folder,
  )
  return { regex: folders(others), message: "Imports run downward only." }
}

function layerPatterns(folder) {
  const patterns = [downwardOnly(LAYERS, folder), { ...THROUGH_FACE, regex: "/payments/[^/]+/" }]
  if (WITHOUT_MEDUSA.includes(folder)) {
    patterns.push({ regex: "^@medusajs/", message: "This folder works without Medusa." })
  }
  if (folder === "report") {
    patterns.push({
      regex: folders(["modules", "framework", "internals", "errors"]),
      allowTypeImports: true,
      message: "The report loads without Medusa, so it takes only types from here.",
    })
  }
  if (folder === "simulator") {
    patterns.push({
      regex: folders(["gateway", "clover"]),
      message: "The simulator shares no code with the client that it tests.",
    })
  }
  return patterns
}

const layerRules = [
  ...LAYERS.flat().map((folder) => restrict(folder, layerPatterns(folder))),
  // One step up from here is still the simulator, which has a "gateway" and a "report" of its own.
  restrict(
    "simulator/clover",
    layerPatterns("simulator").map((pattern) => ({
      ...pattern,
      regex: pattern.regex.replace(")+", "){2,}"),
    })),
  ),
]

const paymentRules = PAYMENT_LAYERS.flat().map((folder) => {
  const patterns = [
    downwardOnly(LAYERS, "payments"),
    downwardOnly(PAYMENT_LAYERS, folder),
    THROUGH_FACE,
    { regex: folders(["gateway", "clover"]), message: "Reach a gateway through src/backends." },
  ]
  const banned = {}
  if (!["medusa", "subscriptions"].includes(folder)) {
    const message = "Medusa's records are read and written in payments/medusa."
    patterns.push({ regex: "core-flows", message })
    patterns.push({ regex: "/framework$", importNames: ["readAll", "readOne"], message })
    banned["MemberExpression[object.name=services][property.name=/^(payment|order|cart|query)$/]"] =
      message
  }
  if (folder !== "calls") {
    banned["Identifier[name=openBackend], MemberExpression[property.name=client]"] =
      "Only payments/calls reaches the gateway."
  }
  if (folder === "rules") banned[":function[async=true]"] = "The rules are plain functions."
  const { files, rules } = restrict(`payments/${folder}`, patterns)
  const syntax = Object.entries(banned).map(([selector, message]) => ({ selector, message }))
  return {
    files,
    rules: { ...rules, "no-restricted-syntax": ["error", LITERAL_SPREAD, ...syntax] },
  }
})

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
      "no-restricted-syntax": ["error", LITERAL_SPREAD],
    },
  },
  ...layerRules,
  ...paymentRules,
  ...browserRules,
]
