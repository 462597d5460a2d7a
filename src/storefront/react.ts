import { createElement, useEffect, useLayoutEffect, useRef } from "react"
import type { CSSProperties, ReactElement, RefObject } from "react"
import { defineElement, type FirstDataPaymentElement } from "./element"
import type { Messages } from "./messages"
import type { Authenticate, Method, PaidOrder, Problem } from "./types"

export type { Authenticate, Messages, PaidOrder, Problem }

interface SharedProps {
  backendUrl: string
  publishableKey: string
  /** Sent with every request, such as a customer's `authorization`. */
  headers?: Record<string, string>
  /** The locale in which amounts are written. */
  lang?: string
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
  messages?: Messages
  authenticate?: Authenticate
  /** When this changes, the form reads the total again and keeps what has been typed. */
  refreshKey?: string | number
  onPaid?(order: PaidOrder): void
} & (
    | { cartId: string; paymentCollectionId?: never }
    | { paymentCollectionId: string; cartId?: never }
  )

interface Binding {
  define(): void
  attributes: Record<string, string | undefined>
  properties: object
  listeners: Record<string, (detail: never) => void>
}

// React 18 warns of a layout effect on the server, where neither kind runs.
const useCommit = globalThis.document ? useLayoutEffect : useEffect

/**
 * The server renders a bare tag, and all else is set at once in the browser. An element that had
 * its attributes sooner would start without its headers, and report to nobody.
 */
function useElement<Element extends HTMLElement>(
  tag: string,
  props: SharedProps,
  binding: Binding,
): [ReactElement, RefObject<Element | null>] {
  const ref = useRef<Element>(null)
  const listeners = useRef<Binding["listeners"]>(undefined)
  useCommit(() => {
    const element = ref.current!
    binding.define()
    // Never removed: a payment that ends after its form has gone is still reported.
    for (const type of listeners.current ? [] : Object.keys(binding.listeners)) {
      element.addEventListener(type, (event) =>
        listeners.current?.[type]?.((event as CustomEvent).detail as never),
      )
    }
    listeners.current = binding.listeners
    Object.assign(element, { headers: props.headers, ...binding.properties })
    const store = { "backend-url": props.backendUrl, "publishable-key": props.publishableKey }
    for (const [name, value] of Object.entries({ ...store, ...binding.attributes })) {
      if (value === undefined) element.removeAttribute(name)
      else if (value !== element.getAttribute(name)) element.setAttribute(name, value)
    }
  })
  // React 18 does not turn `className` into `class` on a custom element.
  const { className, style, lang } = props
  return [createElement(tag, { ref, class: className, style, lang }), ref]
}

/** `<first-data-payment>`: takes a card or a check for a cart or a payment collection. */
export function FirstDataPayment(props: FirstDataPaymentProps): ReactElement {
  const { messages, authenticate, refreshKey, onPaid, onError } = props
  const [tag, ref] = useElement<FirstDataPaymentElement>("first-data-payment", props, {
    define: defineElement,
    attributes: {
      "cart-id": props.cartId,
      "payment-collection-id": props.paymentCollectionId,
      methods: props.methods?.join(" "),
      "ask-po-number": props.askPoNumber ? "" : undefined,
      "complete-path": props.completePath,
    },
    properties: { messages, authenticate },
    listeners: {
      "first-data-paid": ({ order }: { order: PaidOrder }) => onPaid?.(order),
      "first-data-error": (problem: Problem) => onError?.(problem),
    },
  })
  const refreshed = useRef(refreshKey)
  useEffect(() => {
    if (refreshed.current !== refreshKey) void ref.current?.refresh()
    refreshed.current = refreshKey
  }, [ref, refreshKey])
  return tag
}
