/** `api` and `tokens` are origins, and `sdk` is the address of the hosted fields' script. */
export const CLOVER_HOSTS = Object.freeze({
  sandbox: Object.freeze({
    api: "https://scl-sandbox.dev.clover.com",
    tokens: "https://token-sandbox.dev.clover.com",
    sdk: "https://checkout.sandbox.dev.clover.com/sdk.js",
  }),
  production: Object.freeze({
    api: "https://scl.clover.com",
    tokens: "https://token.clover.com",
    sdk: "https://checkout.clover.com/sdk.js",
  }),
})

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)
}

/** A simulator makes tokens at its one address. */
export function tokensHostOf(api: URL): URL {
  const hosts = Object.values(CLOVER_HOSTS).find((each) => each.api === api.origin)
  return hosts ? new URL(hosts.tokens) : api
}
