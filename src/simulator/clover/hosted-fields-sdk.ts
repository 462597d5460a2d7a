/**
 * What runs in the store's page. It is as awkward as Clover's script on purpose: nothing unmounts,
 * nothing says that it is ready, and nothing times out. It is text, so that it needs no bundler.
 */
export const SDK = String.raw`(() => {
  const tag = [...document.scripts].find(({ src }) => src.endsWith("/sdk.js"))
  if (!tag) throw new Error("sdk.js must be loaded by a script tag of its own.")
  const { origin } = new URL(tag.src)
  const TYPES = /^CARD_(NUMBER|DATE|CVV|POSTAL_CODE|STREET_ADDRESS|NAME)$/
  const listeners = new Map()
  const awaitedTokens = new Map()
  let requests = 0
  let factory

  function openFrame(parent, path, query) {
    const frame = document.createElement("iframe")
    frame.title = query.type.replaceAll("_", " ")
    frame.src = origin + path + "?" + new URLSearchParams({ ...query, page: location.origin })
    Object.assign(frame.style, { width: "100%", height: "100%", border: "0" })
    return parent.appendChild(frame)
  }

  function addToBody(style) {
    const box = document.createElement("div")
    box.setAttribute("style", style)
    return document.body.appendChild(box)
  }

  function addFooter() {
    if (document.querySelector(".clover-footer")) return
    const footer = addToBody("padding:16px;background:#f4f5f5;color:#444;text-align:center")
    footer.className = "clover-footer"
    footer.textContent = "Simulated Clover fields. Do not enter a real card."
  }

  function createElement(apikey, type, styles = {}) {
    if (!TYPES.test(type)) throw new Error("There is no element " + type + ".")
    let frame
    return {
      mount(selector) {
        const parent = document.querySelector(selector)
        if (!parent) throw new Error("Nothing in the document matches " + selector + ".")
        const query = { type, apikey, styles: JSON.stringify(styles) }
        frame ??= openFrame(parent, "/frames/field", query)
      },
      addEventListener(event, listener) {
        if (!/^(change|blur|focus)$/.test(event)) throw new Error("There is no event " + event + ".")
        if (listeners.has(type + event)) throw new Error(type + " has a listener for " + event + ".")
        listeners.set(type + event, listener)
      },
    }
  }

  window.Clover = class {
    constructor(apikey) {
      if (!apikey) throw new Error("The public token is required.")
      this.apikey = apikey
      addEventListener("message", ({ origin: sender, data }) => {
        if (sender !== origin) return
        if (data.result) awaitedTokens.get(data.request)?.(data.result)
        else listeners.get(data.type + data.event)?.(data.state)
      })
    }

    elements() {
      const { apikey } = this
      listeners.clear()
      const box = addToBody("position:fixed;top:0;width:1px;height:1px;opacity:0")
      this.hidden = openFrame(box, "/frames/hidden", { type: "INTERMEDIATE", apikey }).contentWindow
      // Only a page's first call adds the footer, and its token is the one that the fields keep.
      if (!factory) addFooter()
      factory ??= { create: (type, styles) => createElement(apikey, type, styles) }
      return factory
    }

    createToken() {
      const request = ++requests
      this.hidden.postMessage({ request }, origin)
      return new Promise((resolve) => awaitedTokens.set(request, resolve))
    }
  }
})()`
