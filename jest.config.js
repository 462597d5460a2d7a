const common = {
  testEnvironment: "node",
  testRegex: "\\.spec\\.ts$",
  transform: {
    "\\.[jt]s$": [
      "@swc/jest",
      {
        jsc: {
          parser: { syntax: "typescript", decorators: true },
          transform: { useDefineForClassFields: false },
          target: "es2023",
        },
      },
    ],
  },
}

/** The integration tests of `npm test`: the main paths, in a few minutes. */
const MAIN_PATHS = [
  "card-checkout",
  "clover/new-store",
  "clover/payments",
  "quotes/carts",
  "admin/take-payment",
  "storefront/shop",
].map((name) => `/integration-tests/${name}.spec.ts`)

const withPostgres = {
  ...common,
  roots: ["<rootDir>/integration-tests"],
  globalSetup: "<rootDir>/integration-tests/support/global-setup.ts",
  globalTeardown: "<rootDir>/integration-tests/support/global-teardown.ts",
}

module.exports = {
  projects: [
    { ...common, displayName: "unit", roots: ["<rootDir>/unit-tests"] },
    { ...withPostgres, displayName: "main", testRegex: MAIN_PATHS },
    {
      ...withPostgres,
      displayName: "slow",
      testPathIgnorePatterns: [...MAIN_PATHS, "/integration-tests/install/"],
    },
    {
      ...common,
      displayName: "install",
      roots: ["<rootDir>/integration-tests/install"],
      globalSetup: "<rootDir>/integration-tests/install/global-setup.ts",
      globalTeardown: "<rootDir>/integration-tests/install/global-teardown.ts",
    },
  ],
  // Each integration file runs a Medusa server of its own.
  maxWorkers: 2,
  testSequencer: "<rootDir>/integration-tests/support/sequencer.js",
  testTimeout: 120_000,
}
