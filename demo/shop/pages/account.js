import { go, on } from "../actions.js"
import { html, render } from "../html.js"
import { logIn, loginHeaders, logOut, publishableKey, register } from "../store.js"

/** `#/login/<page>` goes on to that page afterwards. */
export function loginPage({ id: next = "account" }) {
  const view = render(
    html`<section class="panel narrow">
      <h1>Log in</h1>
      <p class="hint">New here? Make up an email and a password, and create an account.</p>
      <form class="login">
        <label>Email <input name="email" type="email" autocomplete="username" required /></label>
        <label>
          Password
          <input name="password" type="password" autocomplete="current-password" required />
        </label>
        <button>Log in</button>
        <button class="quiet" value="register">Create account</button>
      </form>
    </section>`,
  )
  const form = view.querySelector("form")
  on(form, "submit", async ({ submitter }) => {
    const login = { email: form.email.value.trim().toLowerCase(), password: form.password.value }
    if (submitter?.value === "register") await register(login)
    await logIn(login)
    go(next)
  })
  return view
}

export function accountPage({ customer }) {
  const view = render(
    html`<div class="account">
        <div>
          <h1>Your subscriptions</h1>
          <p class="hint">Logged in as ${customer.email}</p>
        </div>
        <button class="quiet">Log out</button>
      </div>
      <first-data-subscriptions publishable-key="${publishableKey}"></first-data-subscriptions>`,
  )
  Object.assign(view.querySelector("first-data-subscriptions"), {
    headers: loginHeaders(),
    orderUrl: ({ id }) => `#/order/${id}`,
  })
  on(view.querySelector("button"), "click", async () => {
    logOut()
    go("login")
  })
  return view
}

/** The links in subscriptions' events lead here. The element finds their token in the address. */
export function subscriptionPage() {
  return render(
    html`<h1>Your subscription</h1>
      <first-data-subscriptions publishable-key="${publishableKey}"></first-data-subscriptions>`,
  )
}
