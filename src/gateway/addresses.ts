import { isIPv4 } from "node:net"
import { z } from "zod"
import { dollars } from "../money"
import { countryCode, locate, STATES } from "../places"
import { houseNumber } from "./house-number"
import {
  amount,
  description,
  fitted,
  identifier,
  numeric,
  optional,
  parseInput,
  wholeNumber,
} from "./input"
import type { BillingAddress } from "./requests"
import { fitText } from "./text"

/** Names by code: the fifty states and the District of Columbia. */
export const US_STATES: Readonly<Record<string, string>> = Object.freeze(Object.fromEntries(STATES))

const MAX_EMAIL_LENGTH = 64

/** The gateway takes digits only, and an extension would run into the number. */
const phone = fitted((text) => {
  const [number = ""] = fitText(text, 96).split(/(?<=\d)[ ,.(-]*(?:ext|x|#|;)/i)
  return /^\d{1,32}$/.exec(number.replace(/\D/g, ""))?.[0]
})

/** Never shortened or transliterated: the receipt would go to a stranger. */
const email = fitted((text) =>
  text.length <= MAX_EMAIL_LENGTH && z.regexes.email.test(text) ? text : null,
)

/** The gateway's fraud rules know IPv4 only, so any other address is left out. */
export const ipAddress = fitted((text) => {
  const address = text.replace(/^::ffff:/i, "")
  return isIPv4(address) ? address : null
})

const address = {
  name: description(96),
  address1: description(96),
  address2: description(96),
  city: description(96),
  state: description(96),
  zip: description(32),
  country: description(96),
  phone,
  email,
}

type AddressFields = Partial<Record<keyof typeof address, string>>

/** The manual gives the field five digits. */
const ZIP_CODE = /^\d{1,5}$/
/** Other clients have had a Canadian postcode accepted in a billing address. None longer is known. */
const BILLING_POSTCODE = /^[A-Z\d]{1,6}$/

/** The gateway wants a US state as its code, and five digits of a ZIP code. */
export function fitPlace(typed: AddressFields, postcode = ZIP_CODE): AddressFields {
  const place = locate(typed)
  if (place.kind === "foreign") {
    return {
      // Medusa keeps a province as its ISO code, such as "ca-on".
      state:
        /^[a-z]{2}-([a-z0-9]{1,3})$/i.exec(typed.state ?? "")?.[1]?.toUpperCase() ?? typed.state,
      zip: postcode.exec(typed.zip?.toUpperCase().replace(/[ -]/g, "") ?? "")?.[0],
      country: place.country ?? undefined,
    }
  }
  // A ZIP code may go alone. With no country and no US state it may not be a ZIP code at all.
  const needsState = Boolean(typed.state ?? typed.address1 ?? typed.city)
  const mayBeAbroad = place.problems.country && place.problems.state
  return {
    state: (needsState && !mayBeAbroad && place.state) || undefined,
    zip: place.zip ?? undefined,
    // The manual lists territories as countries and the post as states, so either goes as written.
    country: typed.country && (countryCode(typed.country) === "US" ? "US" : place.country),
  }
}

/** The gateway asks for a first line, and people leave it blank above their street. */
function fitLines<Lines extends AddressFields>(lines: Lines): Lines {
  if (lines.address1 || !houseNumber([lines.address2], "")) return lines
  return { ...lines, address1: lines.address2, address2: undefined }
}

export const billingEntity = z
  .object({
    ...address,
    company: description(96),
    fax: phone,
    addressNumber: description(96),
    userId: optional(identifier(32)),
  })
  .transform(fitLines)
  .transform(({ addressNumber, userId, ...billing }) => ({
    ...billing,
    ...fitPlace(billing, BILLING_POSTCODE),
    addrnum:
      addressNumber?.match(/\d+/)?.[0] ??
      houseNumber([billing.address1, billing.address2], locate(billing).country ?? ""),
    userid: userId,
  }))

/**
 * A billing address cut down to what a card's bank compares, as in the manual's section 4.7. It has
 * no state, city or postcode with letters that the gateway could refuse.
 */
export function minimalBilling(billing: BillingAddress): BillingAddress {
  const { name, company, phone, email, addrnum, ...place } = parseInput(billingEntity, billing)
  const zip = ZIP_CODE.exec(place.zip ?? "")?.[0]
  const country = locate(place).kind === "foreign" ? place.country : undefined
  return { name, company, phone, email, addressNumber: addrnum, zip, country }
}

export const parcel = {
  weight: optional(
    numeric("must be a number from 0 to 999999999", (text) => {
      const weight = /^[\d.]+(e-\d+)?$/.test(text) ? Number(text) : NaN
      // Six places, as in the manual's examples, and never an exponent.
      return weight < 1e9 ? weight.toFixed(6).replace(/0{1,4}$/, "") : null
    }),
  ),
  items: optional(wholeNumber(0, 999_999_999)),
  carrier: optional(wholeNumber(0, 999_999_999)),
  // The gateway refuses a total of zero, even where the price does not depend on it.
  total: optional(amount.transform((total) => (total > 0 ? dollars(total) : undefined))),
}

export const shippingEntity = z
  .object({ ...address, ...parcel })
  .transform(fitLines)
  .transform((shipping) => ({ ...shipping, ...fitPlace(shipping) }))
