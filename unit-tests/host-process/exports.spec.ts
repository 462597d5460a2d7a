import { execFile } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import http from "node:http"
import path from "node:path"
import { text } from "node:stream/consumers"
import { promisify } from "node:util"
import { exports as exported } from "../../package.json"
import { fitText } from "../../src/gateway/text"
import { payment } from "../gateway/fixtures"
import { serverIdentity, store, useGateway } from "../gateway/test-gateway"

jest.mock("@medusajs/telemetry", () => ({}))

const source = (name: string) => path.join(__dirname, "../../src", name)
const under = (folder: string) =>
  fs
    .readdirSync(source(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => source(`${folder}/${name}`))

const GATEWAY = source("gateway/index.ts")
/** The package's server exports, and the folders that Medusa loads by itself. */
const SERVER_FILES = [
  ...Object.values(exported)
    .flatMap((target) => /src\/([^*]+)\.js$/.exec(target.default)?.[1] ?? [])
    .filter((name) => !/^(admin|storefront)\//.test(name))
    .map((name) => source(`${name}.ts`)),
  ...["modules", "providers", "api", "jobs", "subscribers"].flatMap(under),
]

describe("under Jest, which does not transform node_modules", () => {
  it("loads every file that a store loads", () => {
    expect(SERVER_FILES).toContain(source("config.ts"))
    for (const file of SERVER_FILES) expect(() => jest.requireActual(file)).not.toThrow()
  })

  it("spells any script in ASCII", () => {
    expect(fitText("Zoë Łukasz Борис 深圳 𝐀 👑", 99)).toBe("Zoe Lukasz Boris ShenZhen A :crown:")
  })
})

describe("a store's process", () => {
  const loopback = useGateway()
  const shop = http.createServer(async (request, response) => response.end(await text(request)))
  const proxy = http.createServer((_request, response) => response.end("proxied"))
  proxy.on("connect", (_request, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n")
    proxy.emit("connection", socket)
  })
  const urlOf = (server) => `http://127.0.0.1:${server.address().port}`

  beforeAll(() =>
    Promise.all([shop, proxy].map((s) => once(s.listen(0, "127.0.0.1"), "listening"))),
  )
  afterAll(() => [shop, proxy].forEach((server) => server.close()))

  async function play(entries: string[], fetchesFirst: boolean, env: object) {
    const input = {
      entries,
      fetchesFirst,
      url: urlOf(shop),
      payment: { ...payment, billing: { name: "Zoë" } },
      gateway: {
        storeNumber: "1234567",
        url: loopback.gateway.url,
        pem: String(store.pem),
        ca: String(serverIdentity.cert),
      },
    }
    const program = ["--require", "@swc-node/register", path.join(__dirname, "store.js")]
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [...program, JSON.stringify(input)],
      { env },
    )
    return JSON.parse(stdout)
  }

  it.each([
    { fetchesFirst: false, hasProxy: false },
    { fetchesFirst: true, hasProxy: false },
    { fetchesFirst: false, hasProxy: true },
    { fetchesFirst: true, hasProxy: true },
  ])("keeps its own fetch() beside the client: %o", async ({ fetchesFirst, hasProxy }) => {
    const env = hasProxy ? { NODE_USE_ENV_PROXY: "1", HTTP_PROXY: urlOf(proxy) } : {}
    expect(await play([GATEWAY], fetchesFirst, env)).toEqual({
      outcome: "approved",
      changed: [],
      fetched: hasProxy ? "proxied" : "hello",
    })
  })

  it("keeps every global when all of the plugin is loaded", async () => {
    expect(await play([GATEWAY, ...SERVER_FILES], true, {})).toEqual({
      outcome: "approved",
      changed: [],
      fetched: "hello",
    })
  })
})
