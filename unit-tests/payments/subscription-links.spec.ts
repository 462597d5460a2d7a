import { parseOptions } from "../../src/modules/first-data/options"
import { SubscriptionLinks } from "../../src/modules/first-data/subscriptions/links"

const ID = "fdsch_01"
const GUEST = { customer_id: "cus_1", email: "Guest@example.com" }
const [OLD, NEW] = ["the key of last year", "the key of this year"]

const linksWith = (options, backendUrl = "/", jwtSecret = "Medusa's secret") =>
  new SubscriptionLinks(parseOptions(options), {
    projectConfig: { http: { jwtSecret } },
    admin: { backendUrl },
  })
const links = linksWith({ encryptionKey: OLD })
const { token } = links.to(ID, GUEST)

it("opens for its holder only, however the email is capitalized", () => {
  expect(links.isValid(token, { ...GUEST, email: "guest@example.com" })).toBe(true)
  expect(links.isValid(token, { ...GUEST, email: "other@example.com" })).toBe(false)
  expect(links.isValid(token, { ...GUEST, customer_id: "cus_2" })).toBe(false)
})

it("does not open with any character changed, dropped or added", () => {
  const altered = [...token].flatMap((character, at) =>
    [character === "0" ? "1" : "0", "", `${character}é`].map(
      (other) => token.slice(0, at) + other + token.slice(at + 1),
    ),
  )
  expect([...altered, "", ID].filter((each) => links.isValid(each, GUEST))).toEqual([])
})

it("outlives a rotation for as long as its key is listed", () => {
  const rotated = linksWith({ encryptionKey: NEW, previousEncryptionKeys: [OLD] })
  const later = linksWith({ encryptionKey: NEW })
  expect([rotated.isValid(token, GUEST), later.isValid(token, GUEST)]).toEqual([true, false])
  expect(later.isValid(rotated.to(ID, GUEST).token, GUEST)).toBe(true)
})

it("is signed with Medusa's secret until the store has a key, and never with nothing", () => {
  const early = linksWith({}).to(ID, GUEST).token
  expect(links.isValid(early, GUEST)).toBe(true)
  expect(linksWith({}, "/", "another secret").isValid(early, GUEST)).toBe(false)
  expect(linksWith({ previousEncryptionKeys: [""] }, "/", "").to(ID, GUEST)).toBeNull()
})

it.each([
  ["https://shop.test/plan?lang=de", "/", "https://shop.test/plan?lang=de#"],
  ["https://shop.test/#/plan", "https://api.test", "https://shop.test/#/plan?"],
  ["https://shop.test/#/plan?a=1", "/", "https://shop.test/#/plan?a=1&"],
  ["", "https://api.test/medusa/", `https://api.test/medusa/first-data/subscriptions/${ID}#`],
  ["", "/", null],
])("leads from the page %j and the backend %j to %j", (subscriptionPageUrl, backendUrl, start) => {
  const link = linksWith({ encryptionKey: OLD, subscriptionPageUrl }, backendUrl).to(ID, GUEST)
  expect(link).toEqual({ token, url: start && `${start}first-data-link=${token}` })
})
