const common = {
  testEnvironment: "node",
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

module.exports = {
  projects: [
    { ...common, displayName: "unit", roots: ["<rootDir>/unit-tests"], testRegex: "\\.spec\\.ts$" },
    {
      ...common,
      displayName: "integration",
      roots: ["<rootDir>/integration-tests"],
      testRegex: "\\.spec\\.ts$",
      // `npm run test:install` runs that folder, with a config of its own.
      testPathIgnorePatterns: ["<rootDir>/integration-tests/install/"],
      globalSetup: "<rootDir>/integration-tests/support/global-setup.ts",
      globalTeardown: "<rootDir>/integration-tests/support/global-teardown.ts",
    },
  ],
  // Each integration file runs a Medusa server of its own.
  maxWorkers: 2,
  testSequencer: "<rootDir>/integration-tests/support/slowest-first.js",
  testTimeout: 120_000,
}
