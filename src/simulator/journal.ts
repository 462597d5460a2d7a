import fs from "node:fs"

const NEWLINE = 0x0a

/** An append-only file of JSON lines. A line that a kill cut short never happened. */
export class Journal<Line> {
  private readonly descriptor: number

  constructor(
    private readonly file: string,
    replay: (line: Line) => void,
  ) {
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0)
    let start = 0
    for (let number = 1, end; (end = bytes.indexOf(NEWLINE, start)) >= 0; number++) {
      try {
        replay(JSON.parse(bytes.toString("utf8", start, end)))
      } catch (cause) {
        throw new Error(`Line ${number} of ${file} is damaged. Delete the file to start afresh.`, {
          cause,
        })
      }
      start = end + 1
    }
    if (start < bytes.length) fs.truncateSync(file, start)
    this.descriptor = fs.openSync(file, "a", 0o600)
  }

  clear(): void {
    fs.truncateSync(this.file)
  }

  append(line: Line): void {
    fs.appendFileSync(this.descriptor, `${JSON.stringify(line)}\n`)
  }

  close(): void {
    fs.closeSync(this.descriptor)
  }
}
