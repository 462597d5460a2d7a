let queue = Promise.resolve()

export function showProblem(error) {
  const problem = document.getElementById("problem")
  problem.textContent = error?.message ?? ""
  if (error) problem.scrollIntoView({ block: "nearest" })
}

export function announce(text) {
  document.getElementById("news").textContent = text
}

/** Handles an event with a request. They run in turn, because Medusa locks a cart for each. */
export function on(element, type, action) {
  element.addEventListener(type, (event) => {
    event.preventDefault()
    queue = queue.then(async () => {
      showProblem(null)
      element.setAttribute("aria-busy", "true")
      await action(event).catch(showProblem)
      element.removeAttribute("aria-busy")
    })
  })
}

export function go(page) {
  location.hash = `#/${page}`
}
