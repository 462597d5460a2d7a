import { createElement, useEffect, useLayoutEffect, useRef } from "react"
import type { CSSProperties, ReactElement } from "react"
import { defineElement, type FirstDataPaymentElement } from "./element"
import type { Messages } from "./messages"
import { defineSubscriptions } from "./subscriptions/index"
import type { FirstDataSubscriptionsElement, SubscriptionChange } from "./subscriptions/index"
import type { Authenticate, Method, PaidOrder, Problem } from "./types"

export type { Authenticate, Messages, PaidOrder, Problem, SubscriptionChange }

interface SharedProps {
  backendUrl: string
  publishableKey: string
  /** Sent with every request, such as a customer's `authorization`. */
  headers?: Record<string, string>
  /** The locale in which amounts are written. */
  lang?: string
  messages?: Messages
  /** When this changes, the element reads the store again and keeps what has been typed. */
  refreshKey?: string | number
  className?: string
  style?: CSSProperties
  /** The element has shown `message` already. */
  onError?(problem: Problem): void
}

export type FirstDataPaymentProps = SharedProps & {
  /** By default, all that the store takes for this cart. */
  methods?: Method[]
  askPoNumber?: boolean
  /** A route of the store's own that completes the cart, such as "/store/checkout/cart_1". */
  completePath?: string
  authenticate?: Authenticate
  onPaid?(order: PaidOrder): void
} & (
    | { cartId: string; paymentCollectionId?: never }
    | { paymentCollectionId: string; cartId?: never }
  )

export interface FirstDataSubscriptionsProps extends SharedProps {
  /** Where the storefront shows an order. With it, past orders are links. */
  orderUrl?: FirstDataSubscriptionsElement["orderUrl"]
  onChange?(change: SubscriptionChange): void
}

interface Binding {
  define(): void
  attributes?: Record<string, string | undefined>
  properties: object
  listeners: Record<string, ((detail: never) => void) | undefined>
}

// React 18 warns of a layout effect on the server, where neither kind runs.
const useCommit = globalThis.document ? useLayoutEffect : useEffect

/**
 * The server renders a bare tag, and all else is set at once in the browser. An element that had
 * its attributes sooner would start without its headers, and report to nobody.
 */
function useElement(tag: string, props: SharedProps, binding: Binding): ReactElement {
  const { headers, messages, refreshKey, onError, className, style, lang } = props
  const ref = useRef<FirstDataPaymentElement | FirstDataSubscriptionsElement>(null)
  const listeners = useRef<Binding["listeners"]>(undefined)
  useCommit(() => {
    const element = ref.current!
    binding.define()
    const isNew = !listeners.current
    listeners.current = { ...binding.listeners, "first-data-error": onError }
    // Never removed: a payment that ends after its form has gone is still reported.
    for (const type of isNew ? Object.keys(listeners.current) : []) {
      element.addEventListener(type, (event) =>
        listeners.current?.[type]?.((event as CustomEvent).detail as never),
      )
    }
    Object.assign(element, { headers, messages, ...binding.properties })
    const store = { "backend-url": props.backendUrl, "publishable-key": props.publishableKey }
    for (const [name, value] of Object.entries({ ...store, ...binding.attributes })) {
      if (value === undefined) element.removeAttribute(name)
      else if (value !== element.getAttribute(name)) element.setAttribute(name, value)
    }
  })

  const refreshed = useRef(refreshKey)
  useEffect(() => {
    if (refreshed.current !== refreshKey) void ref.current?.refresh()
    refreshed.current = refreshKey
  }, [refreshKey])

  // React 18 does not turn `className` into `class` on a custom element. An element that another
  // script has defined sets its `state` before React hydrates it.
  return createElement(tag, { ref, class: className, style, lang, suppressHydrationWarning: true })
}

/** `<first-data-payment>`: takes a card or a check for a cart or a payment collection. */
export function FirstDataPayment(props: FirstDataPaymentProps): ReactElement {
  return useElement("first-data-payment", props, {
    define: defineElement,
    attributes: {
      "cart-id": props.cartId,
      "payment-collection-id": props.paymentCollectionId,
      methods: props.methods?.join(" "),
      "ask-po-number": props.askPoNumber ? "" : undefined,
      "complete-path": props.completePath,
    },
    properties: { authenticate: props.authenticate },
    listeners: { "first-data-paid": ({ order }: { order: PaidOrder }) => props.onPaid?.(order) },
  })
}

/** `<first-data-subscriptions>`: lets a logged-in customer look after their subscriptions. */
export function FirstDataSubscriptions(props: FirstDataSubscriptionsProps): ReactElement {
  return useElement("first-data-subscriptions", props, {
    define: defineSubscriptions,
    properties: { orderUrl: props.orderUrl },
    listeners: { "first-data-changed": props.onChange },
  })
}
