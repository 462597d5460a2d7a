type Attributes = Record<string, string | number | boolean | undefined>
type Child = Node | string

// Nothing is parsed as HTML, so the store's words stay text and Trusted Types has nothing to block.
function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === undefined) continue
    element.setAttribute(name, value === true ? "" : String(value))
  }
  element.append(...children)
  return element
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children)
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children)
}

/** Rewriting a live region with the same words would have them read out again. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text
}

/** The second half of a double click may land on a question that the first half raised. */
export const isRepeatedClick = (event: MouseEvent): boolean => event.detail > 1
