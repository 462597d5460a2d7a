import {
  asciiDigits,
  locate,
  MILITARY,
  regionCode,
  regionOfZip,
  STATES,
  TERRITORIES,
} from "../../src/places"

const at = (line) => {
  const [country, state, zip, city] = line.split("|")
  return locate({ country, state, zip, city })
}

describe("locate", () => {
  it.each([
    ["us|Texas|78701", "state US TX 78701"],
    ["U.S.A.|us-tx|78701-1234", "state US TX 78701"],
    ["us||78701", "state US TX 78701"],
    ["us|ＴＸ|٧٨٧٠١", "state US TX 78701"],
    ["us|TX - Texas|७८७०१ १२३४", "state US TX 78701"],
    ["us|PR|00901", "territory PR PR 00901"],
    ["pr||00901-1234", "territory PR PR 00901"],
    ["Puerto Rico|San Juan|009011234", "territory PR PR 00901"],
    ["us|U.S. Virgin Islands|00802", "territory VI VI 00802"],
    ["us||96799", "territory AS AS 96799"],
    ["us|AE|09012|APO", "military US AE 09012"],
    ["us|Armed Forces Middle East|09012-0001", "military US AE 09012"],
    ["us|FPO|96349", "military US AP 96349"],
    ["us||34001|DPO AA", "military US AA 34001"],
    ["us|NY|09012|A.P.O.", "military US AE 09012"],
    ["de||09012|APO", "military US AE 09012"],
    ["ae||09012", "military US AE 09012"],
    ["ap||96349", "military US AP 96349"],
    ["de|Sachsen|09112|Chemnitz", "foreign DE"],
    ["ae|Dubai|00000", "foreign AE"],
    ["it|AP|63100", "foreign IT"],
    ["au|WA|6000", "foreign AU"],
  ])("reads %s as %s", (line, expected) => {
    const { kind, country, state, zip, problems } = at(line)
    expect([kind, country, state, zip].join(" ").trim()).toBe(expected)
    expect(problems).toEqual({})
  })

  it.each([
    ["us|TX|", "TX", { zip: "missing" }],
    ["us|TX|7870", "TX", { zip: "invalid" }],
    ["us|TX|00000", "TX", { zip: "invalid" }],
    ["us|TX|97201", "TX", { zip: "other_state" }],
    ["us|Texs|78701", "TX", { state: "invalid" }],
    ["us|Ontario|", null, { state: "invalid", zip: "missing" }],
    ["us||", null, { state: "missing", zip: "missing" }],
    ["|TX|78701", "TX", { country: "missing" }],
    ["Germany||09112", null, { country: "invalid" }],
  ])("names what is wrong with %s", (line, state, problems) => {
    expect(at(line).state).toBe(state)
    expect(at(line).problems).toEqual(problems)
  })
})

it("knows every region by its code, its ISO code and its name", () => {
  for (const [code, name] of [...STATES, ...TERRITORIES, ...MILITARY]) {
    expect([code.toLowerCase(), `us-${code}`, name].map(regionCode)).toEqual([code, code, code])
  }
})

it("knows the ZIP codes that lie outside their prefix's state", () => {
  const zips = ["06389", "06390", "83414", "73960", "96910", "96950", "96960", "21300x", "00000"]
  expect(zips.map(regionOfZip)).toEqual(["CT", "NY", "WY", "TX", "GU", "MP", "MH", null, null])
})

it("reads the digits of every numbering system that has ten", () => {
  for (const numberingSystem of Intl.supportedValuesOf("numberingSystem")) {
    const text = (1234567890).toLocaleString("en", { numberingSystem, useGrouping: false })
    if (/^\p{Nd}+$/u.test(text)) expect(asciiDigits(`#${text}`)).toBe("#1234567890")
  }
})
