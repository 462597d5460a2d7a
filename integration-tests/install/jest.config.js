const [{ transform }] = require("../../jest.config").projects

module.exports = { transform, testRegex: "\\.spec\\.ts$", testTimeout: 900_000, verbose: true }
