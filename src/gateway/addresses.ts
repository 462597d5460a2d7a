import { isIPv4 } from "node:net"
import { z } from "zod"
import { amount, description, field, fitted, identifier, optional, wholeNumber } from "./input"
import { dollars } from "./money"
import { countryCode, stateCode, zipCode } from "./places"
import { fitText } from "./text"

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

interface Place {
  state?: string
  zip?: string
  country?: string
}

/** The gateway wants a US state as its code, and has room for five digits of any postcode. */
export function fitPlace({ state, zip, country }: Place): Place {
  const code = countryCode(country ?? "") ?? undefined
  if (country && code !== "US") {
    return {
      // Medusa keeps a province as its ISO code, such as "ca-on".
      state: /^[a-z]{2}-([a-z0-9]{1,3})$/i.exec(state ?? "")?.[1]?.toUpperCase() ?? state,
      zip: /^\d{1,5}$/.exec(zip?.replace(/[ -]/g, "") ?? "")?.[0],
      country: code,
    }
  }
  return { state: stateCode(state) ?? undefined, zip: zipCode(zip) ?? undefined, country: code }
}

const houseNumber = (text: string | undefined): string | undefined => text?.match(/\d+/)?.[0]

export const billingEntity = z
  .object({
    ...address,
    company: description(96),
    fax: phone,
    addressNumber: description(96),
    userId: optional(identifier(32)),
  })
  .transform(({ addressNumber, userId, ...billing }) => ({
    ...billing,
    ...fitPlace(billing),
    addrnum: houseNumber(addressNumber) ?? houseNumber(billing.address1),
    userid: userId,
  }))

export const parcel = {
  weight: optional(
    field("must be a number from 0 to 999999999", (text) => {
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
  .transform((shipping) => ({ ...shipping, ...fitPlace(shipping) }))
