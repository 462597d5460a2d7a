// Jest starts with the largest files until it has timed them, which leaves the slowest for last.
const { default: Sequencer } = require("@jest/test-sequencer")

/** Small files that take minutes. The demo's also builds the admin, which others then find. */
const SLOW = /(demo|crashes|model|quotes|subscriptions)\.spec\.ts$/

const rank = ({ path, context }) =>
  context.config.displayName?.name === "unit" ? 2 : SLOW.test(path) ? 0 : 1

module.exports = class SlowestFirst extends Sequencer {
  /** Unit tests take seconds, so they fill the time that one worker would wait for the other. */
  async sort(tests) {
    return (await super.sort(tests)).sort((a, b) => rank(a) - rank(b))
  }
}
