import { createHash } from "node:crypto"

/** A story's choices. */
export class Dice {
  /** Takes the first of all choices and no chances, which is each move's ordinary form. */
  static readonly plain = new Dice(() => 0)

  constructor(private readonly roll: () => number) {}

  /** One seed always gives the same choices. */
  static seeded(seed: string): Dice {
    let rolls = 0
    const hash = () => createHash("sha256").update(`${seed} ${rolls++}`).digest()
    return new Dice(() => hash().readUInt32BE() / 2 ** 32)
  }

  chance(probability: number): boolean {
    return this.roll() > 1 - probability
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.roll() * choices.length)]
  }

  /** Picks in proportion to the weights. */
  weigh<T extends { weight: number }>(choices: readonly T[]): T | undefined {
    let left = this.roll() * choices.reduce((total, { weight }) => total + weight, 0)
    return choices.find(({ weight }) => (left -= weight) < 0)
  }
}
