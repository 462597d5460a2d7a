const DIGIT = /\p{Nd}/u

/** Unicode keeps each script's digits in a run from zero to nine, and some runs touch. */
function valueOf(digit: string): number {
  const point = digit.codePointAt(0) ?? 0
  let zero = point
  while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--
  return (point - zero) % 10
}

/** Turns the digits of any script, such as "٧٨٧" or "７８７", into "787", and leaves the rest. */
export function asciiDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => String(valueOf(digit)))
}
