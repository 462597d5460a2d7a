import { Container, Heading, Text } from "@medusajs/ui"
import { useId, type ReactNode } from "react"

interface Props {
  title: string
  description?: string
  level?: "h1" | "h2"
  actions?: ReactNode
  children?: ReactNode
}

/** A card with a heading, as on Medusa's own pages. A line divides its children. */
export function Section({ title, description, level = "h2", actions, children }: Props): ReactNode {
  const id = useId()
  return (
    <Container role="region" aria-labelledby={id} className="divide-y p-0">
      <div className="flex items-center justify-between gap-x-4 px-6 py-4">
        <div>
          <Heading id={id} level={level}>
            {title}
          </Heading>
          {description && <Note>{description}</Note>}
        </div>
        {actions && <div className="flex shrink-0 items-center gap-x-2">{actions}</div>}
      </div>
      {children}
    </Container>
  )
}

export function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="small" className="text-ui-fg-subtle text-pretty wrap-anywhere">
      {children}
    </Text>
  )
}
