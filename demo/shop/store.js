const CART_KEY = "first-data-demo-cart"
const TOKEN_KEY = "first-data-demo-token"
const CART_FIELDS = `fields=${encodeURIComponent("+shipping_methods.name")}`

export const { publishableKey } = await (await fetch("config.json")).json()

/** A token and not a session, whose cookie would log the merchant out of the admin next door. */
export function loginHeaders(token = localStorage.getItem(TOKEN_KEY)) {
  return token ? { authorization: `Bearer ${token}` } : {}
}

async function send(url, body, method = body ? "POST" : "GET", token = undefined) {
  const response = await fetch(url, {
    method,
    headers: {
      "x-publishable-api-key": publishableKey,
      "content-type": "application/json",
      ...loginHeaders(token),
    },
    body: JSON.stringify(body),
  }).catch(() => {
    throw new Error("The store does not answer. Is the demo still running?")
  })
  const reply = await response.json().catch(() => ({ message: "The store is not ready." }))
  if (!response.ok) throw Object.assign(new Error(reply.message), { status: response.status })
  return reply
}

export const api = (path, body, method) => send(`/store/${path}`, body, method)

export async function register(login) {
  const { token } = await send("/auth/customer/emailpass/register", login)
  await send("/store/customers", { email: login.email }, "POST", token)
}

/** A guest's cart becomes the customer's, so that its subscriptions show on their account. */
export async function logIn(login) {
  const { token } = await send("/auth/customer/emailpass", login)
  localStorage.setItem(TOKEN_KEY, token)
  if (!(await loadCustomer())) throw new Error("That login is not a customer's.")
  const cart = await loadCart()
  if (cart && !cart.completed_at) await changeCart("/customer", {}).catch(forgetCart)
}

export function logOut() {
  localStorage.removeItem(TOKEN_KEY)
  forgetCart()
}

/** The customer who is logged in, or null. A login that has run out is forgotten. */
export async function loadCustomer() {
  if (!localStorage.getItem(TOKEN_KEY)) return null
  try {
    return (await api("customers/me")).customer
  } catch (error) {
    if (![401, 404].includes(error.status)) throw error
    localStorage.removeItem(TOKEN_KEY)
    return null
  }
}

export async function region() {
  return (await api("regions")).regions[0]
}

function counted(cart) {
  const count = (cart?.items ?? []).reduce((sum, item) => sum + item.quantity, 0)
  document.getElementById("count").textContent = count
  return cart
}

export function forgetCart() {
  localStorage.removeItem(CART_KEY)
  return counted(null)
}

/** The shopper's cart, or null. It may have become an order since it was last seen. */
export async function loadCart() {
  const id = localStorage.getItem(CART_KEY)
  if (!id) return counted(null)
  try {
    return counted((await api(`carts/${id}?${CART_FIELDS}`)).cart)
  } catch (error) {
    if (error.status === 404) return forgetCart()
    throw error
  }
}

export async function changeCart(path, body, method) {
  const id = localStorage.getItem(CART_KEY)
  const reply = await api(`carts/${id}${path}?${CART_FIELDS}`, body, method)
  return counted(reply.cart ?? reply.parent)
}

export async function addToCart(variant_id) {
  const item = { variant_id, quantity: 1 }
  const current = await loadCart()
  if (current && !current.completed_at) return changeCart("/line-items", item)
  const { cart } = await api("carts", { region_id: (await region()).id, items: [item] })
  localStorage.setItem(CART_KEY, cart.id)
  return counted(cart)
}

export const needsShipping = (cart) => cart.items.some((item) => item.requires_shipping)
