import { ok, type Json, type Reply } from "../support"
import { problemsAfter } from "./checks"
import { dollars } from "./checks/check"
import { uncoveredOn } from "./checks/payable"
import { isError, wordsOf } from "./checks/replies"
import { Dice } from "./dice"
import { MOVES } from "./moves"
import type { Move, Offer, Scene } from "./moves/move"
import type { Setup } from "./setup"
import type { Stage } from "./stage"
import { readWorld, type World } from "./world"

/** How a step differs from its move's ordinary form. */
export interface Twist extends Offer {
  /** The kind of fault that spoils the next call, by order type. */
  faults?: Record<string, string>
}

/** The life of one cart or draft. Each step is checked, and throws with the story so far. */
export class Story {
  world!: World
  readonly steps: { name: string; succeeded: boolean; line: string }[] = []

  private constructor(
    private readonly stage: Stage,
    readonly setup: Setup,
  ) {}

  static async begin(stage: Stage, setup: Setup): Promise<Story> {
    const story = new Story(stage, setup)
    await stage.clear()
    const { capture, captureOnFulfillment: capture_on_fulfillment, voidPreauth } = setup
    await stage.store.configure({ capture, capture_on_fulfillment })
    await stage.store.simulator.behave({ voidPreauth, ...setup.clover })
    await stage.sendCardsTo(setup.cardGateway)
    story.world = await readWorld(stage)
    return story
  }

  /** An order with a change open keeps the merchant's attention. */
  scene(dice = Dice.plain, orders = this.world.orders): Scene {
    const order = orders.find(({ change }) => change) ?? dice.pick(orders)
    return { ...this.world, order, dice, setup: this.setup, shop: this.stage.shop }
  }

  offerOf(name: string, scene = this.scene()): Offer | undefined {
    const { offer, withoutOrder } = MOVES[name]
    return ((scene.order || withoutOrder) && offer(scene)) || undefined
  }

  /** Plays a move in its ordinary form, but for the twist. */
  async play(name: string, twist: Twist = {}, scene = this.scene()): Promise<Reply> {
    const offer = this.offerOf(name, scene) ?? this.fail(`"${name}" is not on offer.`)
    const [reply] = await this.step(name, {
      ...offer,
      ...twist,
      body: { ...offer.body, ...twist.body },
    })
    return reply
  }

  async step(name: string, twist: Twist): Promise<Reply[]> {
    const { stage, setup, world: before } = this
    const { replies, body } = await this.act(MOVES[name], twist)
    // The daily sync has then read every charge.
    if (name === "a day passes" && !twist.faults) stage.unseen.clear()
    const after = (this.world = await readWorld(stage))
    if (twist.faults) await ok(stage.store.simulator.control.delete("/faults"))

    const line = describe(name, { ...twist, body }, replies, before, after)
    this.steps.push({ name, line, succeeded: !replies.every(isError) })
    const problems = await problemsAfter({ name, body, replies, before, after, setup, stage })
    if (problems.length) this.fail(...problems)
    return replies
  }

  /**
   * The merchant drops what is open, answers every entry, and has each order paid and captured.
   * Nothing may then be left on the list, so the records agree outright.
   */
  async end(): Promise<void> {
    const drops = Object.keys(MOVES).filter((name) => name.endsWith(": drop"))
    const drop = drops.find((name) => this.offerOf(name))
    if (drop) await this.play(drop)
    await this.stage.store.simulator.behave({ cloverSurcharge: "off" })
    if (this.stage.unseen.size) await this.play("a day passes")
    await this.tidy()
    for (const { id } of this.world.orders) await this.collect(id)
    await this.tidy()
  }

  fail(...problems: string[]): never {
    const lines = this.steps.map(({ line }, at) => `${String(at + 1).padStart(3)}. ${line}`)
    throw new Error([...problems, JSON.stringify(this.setup), ...lines].join("\n"))
  }

  private async tidy(): Promise<void> {
    for (let round = 0; round < 8 && this.world.entries.length; round++) {
      if (round % 2 === 0) await this.play("minutes pass")
      if (this.world.entries.length) await this.play("answer")
    }
    if (this.world.entries.length)
      this.fail(
        ...this.world.entries.map(({ kind, message }) => `Left on the list: ${kind}: ${message}`),
      )
  }

  private async collect(id: string): Promise<void> {
    const order = () => this.world.orders.find((each) => each.id === id)
    for (let round = 0; order().owed > 1 && !order().canceled_at; round++) {
      if (round === 8) this.fail(`The order is still owed ${dollars(order().owed)}.`)
      const name = uncoveredOn(this.world, order()) > 1 ? "take a payment" : "capture"
      const reply = await this.play(name, {}, this.scene(Dice.plain, [order()]))
      if (/Try again in a few minutes/.test(wordsOf(reply))) await this.play("minutes pass")
    }
  }

  private async act({ route, happen, asCustomer }: Move, twist: Twist) {
    const { stage } = this
    const { ids = [], faults = {}, times = 1, hookFails } = twist
    await happen?.(stage, twist)
    if (!route) return { replies: [] }

    const body = { ...twist.body, ...(await twist.lookUp?.(stage)) }
    const [method, pattern] = route.split(" ")
    const left = [...ids]
    const path = pattern.replace(/:\w+/g, () => left.shift()!)
    const isShopper = path.startsWith("/store")
    const customer = isShopper && (asCustomer || this.setup.loggedIn) && (await stage.customer())
    const client = isShopper ? (customer || stage.store).shopper : stage.store.admin

    for (const [type, kind] of Object.entries(faults)) await stage.store.simulator.fault(kind, type)
    if (hookFails) stage.money.failCompletions(true)
    const replies = await Promise.all(
      Array.from({ length: times }, () => client.send(method, path, body)),
    )
    if (hookFails) stage.money.failCompletions(false)
    return { replies, body }
  }
}

/** One step in a line: what was sent, the replies, the gateway's calls and where the orders stand. */
function describe(
  name: string,
  twist: Twist,
  replies: Reply[],
  before: World,
  after: World,
): string {
  const { body, faults, hookFails } = twist
  const brief = (key: string, value: Json) => {
    if (key === "card") return `${value.number.slice(-4)}/${value.code}`
    if (key === "token") return "…"
    if (key === "email" || key === "promo_codes") return undefined
    if (key === "check" || key.endsWith("_address")) return "…"
    return /(^|_)id$/.test(key) && key !== "provider_id" ? undefined : value
  }
  const sent = JSON.stringify({ ...body, faults, hookFails: hookFails || undefined }, brief)
  const said = replies.map((reply) =>
    isError(reply) ? `${reply.status} "${wordsOf(reply)}"` : "ok",
  )
  const calls = after.gateway.calls
    .slice(before.gateway.calls.length)
    .map(
      ({ gateway, ordertype, chargetotal, approved }) =>
        `${gateway === "clover" ? "Clover " : ""}${ordertype}${approved ? "" : "!"} ${chargetotal ?? ""}`,
    )
  const owed = after.orders.map((order) => `${order.status}, owed ${dollars(order.owed)}`)
  const listed = after.entries.map(({ kind }) => kind)
  const parts = [said, calls, owed, listed].map((part) => part.join(", ")).filter(Boolean)
  return `${name} ${sent === "{}" ? "" : `${sent} `}=> ${parts.join(" | ")}`
}
