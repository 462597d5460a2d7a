import { Client, type QueryResultRow } from "pg"

/** Runs one query on a connection of its own. */
export async function query<Row extends QueryResultRow>(
  url: string,
  text: string,
  params?: unknown[],
): Promise<Row[]> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 15_000 })
  // A lost connection also rejects the query, which is where it is reported.
  client.on("error", () => {})
  await client.connect()
  try {
    return (await client.query<Row>(text, params)).rows
  } finally {
    await client.end()
  }
}

/** The address of another database on the same server. */
export function withDatabase(url: string, name: string): string {
  return Object.assign(new URL(url), { pathname: `/${name}` }).href
}
