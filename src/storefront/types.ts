// What travels to and from the store keeps the names it has in the HTTP API.

/** A Medusa backend, and the cart or the order's payment collection to pay there. */
export type Payable = {
  backendUrl: string
  publishableKey: string
  /** Sent with every request, such as a customer's `authorization`. */
  headers?: Record<string, string>
  /** A route of the store's own that completes the cart, such as "/store/checkout/cart_1". */
  completePath?: string
} & (
  { cartId: string; paymentCollectionId?: never } | { paymentCollectionId: string; cartId?: never }
)

/** A Medusa backend, and who asks it. */
export interface Store extends Pick<Payable, "backendUrl" | "publishableKey" | "headers"> {
  credentials?: RequestCredentials
}

export type Method = "card" | "check"

export interface PaidOrder {
  id: string
  display_id: number
}

export interface Plans {
  agreement_id: string
  terms: {
    title: string
    /** The whole wording to show. */
    text: string
    amount: string
    first_date: string
    /** Null for a plan that runs until it is cancelled. */
    last_date: string | null
  }[]
}

/** What Clover's hosted fields need. None of it is secret. */
export interface CloverAccount {
  sdk_url: string
  public_token: string
  merchant_id: string
}

export interface Checkout {
  status: "open" | "processing" | "unconfirmed" | "paid"
  order: PaidOrder | null
  /** Dollars and cents, such as "12.99". */
  amount: string
  currency_code: string
  methods: Method[]
  /** The method of the cart's payment session. */
  chosen_method: Method | null
  /** Null unless `methods` has "check". */
  check: {
    /** What must be asked of the payer, and sent as `billing`. */
    missing: (keyof Billing)[]
    /** Why this payer cannot pay by check at all. */
    obstacle: Problem | null
  } | null
  /** Set when Clover takes this checkout's cards. A payment then has `token` in place of `card`. */
  clover: CloverAccount | null
  accepted_brands: string[]
  require_card_code: boolean
  plans: Plans | null
}

export interface CheckConsent {
  id: string
  text: string
}

export interface Card {
  number: string
  exp_month: number
  exp_year: number
  code?: string
}

/** The result of a 3-D Secure authentication. */
export interface Authentication {
  cavv?: string
  eci?: string
  xid?: string
}

/** Asks the store's own 3-D Secure service. Throwing stops the payment. */
export type Authenticate = (payment: {
  card: Omit<Card, "code">
  amount: string
  currency_code: string
}) => Promise<Authentication | null | undefined>

export interface Check {
  routing: string
  account: string
  /** Personal or business, checking or savings. */
  account_type: "pc" | "ps" | "bc" | "bs"
  bank_name: string
  bank_state: string
  license_number: string
  license_state: string
  check_number?: string
}

/** What a check needs and the cart or order lacks. The ZIP code gives the state. */
export interface Billing {
  name?: string
  address_1?: string
  city?: string
  postal_code?: string
  phone?: string
  email?: string
}

export interface Payment {
  /** The amount that the shopper saw. No other is charged. */
  expected_total: string
  card?: Card & Authentication
  /** From Clover's hosted fields. It works once, so each attempt needs a new one. */
  token?: string
  check?: Check
  billing?: Billing
  consent_id?: string
  agreement_id?: string
  po_number?: string
}

export interface Problem {
  code: string
  /** Words for the shopper. */
  message: string
  /** The path of the value at fault, such as "card.number". */
  field?: string
}

export type PaymentResult =
  | { status: "paid"; order: PaidOrder }
  /** The shopper may try again. `checkout` is the state afterwards, if it could be read. */
  | ({ status: "refused"; checkout?: Checkout } & Problem)
  /** Money may have moved, so the shopper must not pay again. */
  | ({ status: "unconfirmed" } & Problem)
