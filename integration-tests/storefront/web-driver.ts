import { spawn, type ChildProcess } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import http from "node:http"
import net from "node:net"
import os from "node:os"
import path from "node:path"
import { freePort, LOOPBACK } from "../../demo/system/ports"
import { eventually } from "../support"

/** The little of WebDriver that the tests need. Playwright drives only its own builds of these two. */
export interface Driver {
  visit(url: string): Promise<unknown>
  /** Runs the body of a function in the page. An element comes back as a reference. */
  run(script: string, ...args: unknown[]): Promise<unknown>
  click(element: string): Promise<unknown>
  type(element: string, text: string): Promise<unknown>
}

/** A browser's processes, its home folder, and a proxy that lets nothing past loopback. */
export class Sandbox {
  readonly home = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-browser-"))
  private readonly children: ChildProcess[] = []
  private readonly proxy = http.createServer((_request, response) => response.writeHead(403).end())

  async proxyPort(): Promise<number> {
    await once(this.proxy.listen(0, LOOPBACK), "listening")
    return (this.proxy.address() as net.AddressInfo).port
  }

  start(program: string, args: string[], env = {}): ChildProcess {
    const child = spawn(program, args, {
      env: { PATH: process.env.PATH, HOME: this.home, LANG: "C.UTF-8", ...env },
      stdio: ["ignore", "pipe", "ignore"],
      detached: true,
    })
    this.children.unshift(child)
    return child
  }

  async close(): Promise<void> {
    for (const child of this.children.filter(
      (each) => each.exitCode === null && !each.signalCode,
    )) {
      // Not SIGKILL, after which Xvfb would leave its lock behind.
      process.kill(-child.pid!, "SIGTERM")
      await once(child, "exit")
    }
    this.proxy.closeAllConnections()
    this.proxy.close()
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 })
  }
}

/** Debian has no geckodriver, so this speaks Marionette, which geckodriver translates to. */
export async function startFirefox(sandbox: Sandbox): Promise<Driver> {
  const [port, proxyPort] = [await freePort(), await sandbox.proxyPort()]
  const preferences = {
    "marionette.port": port,
    "network.proxy.type": 1,
    "network.proxy.http": LOOPBACK,
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": LOOPBACK,
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.forceResolve": LOOPBACK,
    "network.dns.native_https_query": false,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "datareporting.healthreport.uploadEnabled": false,
  }
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  )
  fs.writeFileSync(path.join(sandbox.home, "user.js"), lines.join("\n"))
  sandbox.start("firefox-esr", ["--headless", "--marionette", "--profile", sandbox.home], {
    MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1",
    MOZ_CRASHREPORTER_DISABLE: "1",
  })

  let socket!: net.Socket
  await eventually(async () => void (await once((socket = net.connect(port, LOOPBACK)), "connect")))
  const chunks = socket.on("error", () => {})[Symbol.asyncIterator]()
  let pending = Buffer.alloc(0)
  /** A message is its length in bytes, a colon, and JSON. */
  async function receive() {
    for (;;) {
      const start = pending.indexOf(":") + 1
      const end = start + Number(pending.subarray(0, start - 1))
      if (start && pending.length >= end) {
        const message = JSON.parse(String(pending.subarray(start, end)))
        pending = pending.subarray(end)
        return message
      }
      pending = Buffer.concat([pending, (await chunks.next()).value])
    }
  }
  async function send(command: string, parameters: object) {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters])
    socket.write(`${Buffer.byteLength(message)}:${message}`)
    const [, , error, result] = await receive()
    if (error) throw new Error(`${command}: ${error.message}`)
    return result?.value
  }
  await receive()
  await send("NewSession", {})
  return {
    visit: (url) => send("Navigate", { url }),
    run: (script, ...args) => send("ExecuteScript", { script, args }),
    click: (id) => send("ElementClick", { id }),
    type: (id, text) => send("ElementSendKeys", { id, text }),
  }
}

/** WebKitGTK has no headless mode, so it gets a display of its own. */
export async function startWebKit(sandbox: Sandbox): Promise<Driver> {
  const display = sandbox.start("Xvfb", ["-displayfd", "1", "-screen", "0", "1024x1200x24"])
  const DISPLAY = `:${String(await once(display.stdout!, "data")).trim()}`
  const [port, proxy] = [await freePort(), `${LOOPBACK}:${await sandbox.proxyPort()}`]
  const flags = [`--host=${LOOPBACK}`, `--port=${port}`]
  sandbox.start("WebKitWebDriver", flags, { DISPLAY, WEBKIT_DISABLE_COMPOSITING_MODE: "1" })

  let url = `http://${LOOPBACK}:${port}`
  async function send(command: string, body?: object) {
    const response = await fetch(
      url + command,
      body && { method: "POST", body: JSON.stringify(body) },
    )
    const { value } = await response.json()
    if (!response.ok) throw new Error(`${command}: ${value.error} ${value.message}`)
    return value
  }
  await eventually(async () => void (await send("/status")))
  // Not the `proxy` capability: WebKit reads past the end of its `noProxy` list, and may crash.
  const direct = ["localhost", LOOPBACK].map((host) => `--ignore-host=${host}`)
  const args = ["--automation", `--proxy=http://${proxy}`, ...direct]
  const alwaysMatch = { "webkitgtk:browserOptions": { args } }
  url += `/session/${(await send("/session", { capabilities: { alwaysMatch } })).sessionId}`
  return {
    visit: (url) => send("/url", { url }),
    run: (script, ...args) => send("/execute/sync", { script, args }),
    click: (id) => send(`/element/${id}/click`, {}),
    type: (id, text) => send(`/element/${id}/value`, { text }),
  }
}
