/** Sample rates for `mun` states. They stand in for the gateway's table and are no tax advice. */
const MUNICIPAL_PERCENT: Partial<Record<string, number>> = {
  "84101": 7.75, // Salt Lake City
  "84060": 9.05, // Park City
  "84601": 7.25, // Provo
  "10001": 8.875, // New York
  "60601": 10.25, // Chicago
  "91504": 9.5, // Burbank
}
const OTHER_MUNICIPAL_PERCENT = 6.1

export function municipalPercent(zip: string): number {
  return MUNICIPAL_PERCENT[zip] ?? OTHER_MUNICIPAL_PERCENT
}
