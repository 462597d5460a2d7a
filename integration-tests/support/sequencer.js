// Chooses which test files run, and in which order.
const { default: Sequencer } = require("@jest/test-sequencer")

/** Jest starts with the largest files until it has timed them. These are small and take minutes. */
const TAKES_MINUTES = /\/(crowded\/.+|demo|crashes|random-stories|rate-limits|carts)\.spec\.ts$/

const projectOf = (test) => test.context.config.displayName.name

/** Unit tests take seconds, so they fill the time that one worker would wait for the other. */
function rank(test) {
  if (projectOf(test) === "unit") return 2
  return TAKES_MINUTES.test(test.path) ? 0 : 1
}

module.exports = class extends Sequencer {
  constructor(options) {
    super(options)
    // A plain `npm test` names no path and no project.
    this.isQuickRun = !options.globalConfig.testPathPatterns.isSet() && options.contexts.length > 1
  }

  async sort(tests) {
    const isWanted = (test) => !this.isQuickRun || ["unit", "main"].includes(projectOf(test))
    return (await super.sort(tests.filter(isWanted))).sort((a, b) => rank(a) - rank(b))
  }
}
