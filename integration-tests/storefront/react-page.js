// A page that is rendered as a server would, and then hydrated. `show(props)` renders it again,
// and `show(null)` leaves it.
import { createElement, StrictMode } from "react"
import { hydrateRoot } from "react-dom/client"
import { renderToString } from "react-dom/server"
import * as components from "../../src/storefront/react"

globalThis.hydrate = (name, first) => {
  const calls = (globalThis.calls = [])
  const app = (props) =>
    createElement(
      StrictMode,
      null,
      createElement(components[name], {
        ...props,
        onPaid: (order) => calls.push({ paid: order, by: props.refreshKey }),
        onError: (problem) => calls.push({ error: problem.code }),
      }),
    )
  const holder = globalThis.document.querySelector("main")
  holder.setHTMLUnsafe(renderToString(app(first)))
  const root = hydrateRoot(holder, app(first), {
    onRecoverableError: (error) => calls.push({ hydration: String(error) }),
  })
  globalThis.show = (props) => root.render(props && app({ ...first, ...props }))
}
