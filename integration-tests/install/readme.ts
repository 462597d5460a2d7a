import fs from "node:fs"
import path from "node:path"
import { ROOT } from "../../demo/system/root"

/** The code blocks of the README's "Install in a store", so that the test does what it says. */
export function readmeSteps(manager: string) {
  const readme = fs.readFileSync(path.join(ROOT, "README.md"), "utf8")
  const section = readme.split(/^## /m).find((text) => text.startsWith("Install in a store")) ?? ""
  const blocks = [...section.matchAll(/^( *)```\w+\n([^]*?)^\1```/gm)].map(([, , code]) => code!)
  if (blocks.length !== 4) {
    throw new Error(`"Install in a store" has ${blocks.length} code blocks, and this test runs 4.`)
  }
  const [install, config, makeKey, migrate] = blocks as [string, string, string, string]
  const line = install.split("\n").find((each) => each.trim().startsWith(`${manager} `)) ?? ""
  return {
    install: (tarball: string) => fillIn(line, /\S+\.tgz/, `'${tarball}'`),
    config: (own: string, options: string) =>
      fillIn(fillIn(config, /\/\/ The config.*/, own), /(?=encryptionKey:)/, `${options}\n`),
    makeKey,
    migrate,
  }
}

/** What docs/install.md has a pnpm workspace allow, before it installs from git. */
export function pnpmGitSetting(url: string): string {
  const docs = fs.readFileSync(path.join(ROOT, "docs", "install.md"), "utf8")
  return fillIn(/```yaml\n([^]*?)```/.exec(docs)?.[1] ?? "", /git\+https:[^"]+/, url)
}

function fillIn(code: string, blank: RegExp, text: string): string {
  if (!blank.test(code)) throw new Error(`The docs have no ${blank} in:\n${code}`)
  return code.replace(blank, () => text)
}
