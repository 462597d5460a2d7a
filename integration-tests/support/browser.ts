import { chromium } from "playwright-core"
import type { Browser, BrowserContextOptions, Cookie, Page } from "playwright-core"
import { ADMIN_PATH } from "../../demo/store/admin"
import { ADMIN } from "./database"
import { chromiumPath, quickChromiumPath } from "./programs"

const PATIENCE_MS = 60_000
const isRemote = ({ protocol, hostname }: URL): boolean =>
  /^(http|ws)s?:$/.test(protocol) && !/^(localhost|127(\.\d+){3})$/.test(hostname)

class TestBrowser {
  /** The addresses beyond loopback that pages of this test asked for, and did not get. */
  blocked: string[] = []
  /** The uncaught errors of this test's pages. */
  errors: Error[] = []
  private browser?: Browser
  private readonly sessions = new Map<string, Cookie[]>()

  constructor(private readonly executablePath: string | undefined) {}

  /** A page with its own cookies and storage, closed when the test ends. */
  async newPage(options?: BrowserContextOptions): Promise<Page> {
    this.browser ??= await chromium.launch({
      executablePath: this.executablePath,
      // Covers Chromium's own background requests, which routes do not see.
      args: [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.*",
        "--no-proxy-server",
        "--disable-gpu",
      ],
    })
    const context = await this.browser.newContext(options)
    context.setDefaultTimeout(PATIENCE_MS)
    context.on("weberror", (failure) => this.errors.push(failure.error()))
    await context.route(isRemote, (route) => {
      this.blocked.push(route.request().url())
      return route.abort()
    })
    return context.newPage()
  }

  /**
   * A page that has logged in to the admin of a store started with `admin: true`, ready for a
   * `goto`. The login form is filled in once for each store, and later pages get its session.
   */
  async adminPage(store: { url: string }, options?: BrowserContextOptions): Promise<Page> {
    const page = await this.newPage({ baseURL: store.url, ...options })
    if (await this.resumeSession(page, store.url)) return page
    await page.goto(`${ADMIN_PATH}/login`)
    await page.locator("input[name=email]").fill(ADMIN.email)
    await page.locator("input[name=password]").fill(ADMIN.password)
    await page.keyboard.press("Enter")
    await page.waitForURL((url) => !url.pathname.endsWith("/login"))
    this.sessions.set(store.url, await page.context().cookies())
    return page
  }

  /** False if there is none, or it ended with a restart, a logout or a clock that moved on. */
  private async resumeSession(page: Page, url: string): Promise<boolean> {
    const cookies = this.sessions.get(url)
    if (!cookies) return false
    await page.context().addCookies(cookies)
    return (await page.request.get("/admin/users/me")).ok()
  }

  async reset(): Promise<void> {
    for (const context of this.browser?.contexts() ?? []) await context.close()
    this.blocked = []
    this.errors = []
  }

  async close(): Promise<void> {
    await this.browser?.close()
  }
}

/** Chromium for the enclosing suite, able to reach loopback only. Its headless shell has no autofill. */
export function useBrowser({ autofill = false } = {}): TestBrowser {
  const browser = new TestBrowser(autofill ? chromiumPath : quickChromiumPath)
  afterEach(() => browser.reset())
  afterAll(() => browser.close())
  return browser
}
