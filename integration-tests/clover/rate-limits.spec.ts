import { describeWithRedis, ok } from "../support"
import { useCloverStore } from "./support"

describeWithRedis("two servers", () => {
  const { store, money, pay } = useCloverStore({ redis: true })

  test("stay inside Clover's rate limits together in a burst of 100 checkouts", async () => {
    const servers = [store, await store.addServer()]
    await store.configure({ failed_attempts_per_ip: 1000 })
    const carts = []
    while (carts.length < 100) carts.push(await store.newCart())
    await store.simulator.behave({ latencyMs: 400 })
    const replies = await Promise.all(carts.map((cart, at) => pay(cart, {}, servers[at % 2])))
    expect(replies.filter(({ body }) => body.type !== "order").map(({ text }) => text)).toEqual([])
    expect(await money.calls()).toEqual(Array(100).fill("PREAUTH"))
    expect(await ok(store.simulator.control.get("/clover/limits"))).toMatchObject({
      rateLimited: 0,
      mostAtOnce: 5,
    })
  }, 600_000)
})
