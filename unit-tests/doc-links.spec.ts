import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../demo/system/root"

const PAGES = fs.globSync(["*.md", "docs/*.md"], { cwd: ROOT })

const proseOf = (file) => fs.readFileSync(file, "utf8").replace(/^( *)```[^]*?^\1```/gm, "")

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  )

const linksOf = (file) =>
  [...proseOf(file).matchAll(/\]\(([^)]+)\)|<img src="([^"]+)"/g)]
    .map(([, link, image]) => link ?? image)
    .filter((link) => !link.startsWith("https:"))

function resolves(link, from) {
  const [name, anchor] = link.split("#")
  const file = name ? path.resolve(path.dirname(from), name) : from
  return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor))
}

test.each(PAGES)("every link in %s leads to a file and a heading", (page) => {
  const file = path.join(ROOT, page)
  expect(linksOf(file).filter((link) => !resolves(link, file))).toEqual([])
})

test("the README links to every other page", () => {
  const linked = linksOf(path.join(ROOT, "README.md")).map((link) => link.split("#")[0])
  const unlinked = PAGES.filter((page) => !linked.map(path.normalize).includes(page))
  expect(unlinked).toEqual(["README.md"])
})
