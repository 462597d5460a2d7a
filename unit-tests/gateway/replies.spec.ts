import fc from "fast-check"
import { REASONS } from "../../src/gateway"
import {
  cardOrder,
  checkSaleOrder,
  checkVoidOrder,
  creditOrder,
  periodicOrder,
  postauthOrder,
  shippingOrder,
  taxOrder,
  voidOrder,
} from "../../src/gateway/orders"
import { interpret } from "../../src/gateway/result"
import { APPROVED, billing, check, payment, reply, schedule } from "./fixtures"

const SALE = cardOrder("SALE", payment)
const CHECK_SALE = checkSaleOrder({ amount: 5, check, billing })
const KNOWN = { orderId: "a1", amount: 5 }
const CALLS = {
  sale: SALE,
  check: CHECK_SALE,
  postauth: postauthOrder(KNOWN),
  void: voidOrder(KNOWN),
  checkVoid: checkVoidOrder(KNOWN),
  credit: creditOrder(KNOWN),
  submit: periodicOrder("SUBMIT", { ...payment, schedule }),
  cancel: periodicOrder("CANCEL", { ...KNOWN, schedule }),
}
const TAX = taxOrder({ subtotal: 5, state: "TX", zip: "78701" })

const answer = (body, order = SALE) => interpret(order, { status: 200, body: Buffer.from(body) })
const read = (body, order = SALE) => answer(body, order).result
const declined = (error, message = "") => reply({ approved: "DECLINED", error, message })

describe("an approval", () => {
  it("keeps every value as text", () => {
    expect(read(APPROVED)).toEqual({
      outcome: "approved",
      reason: null,
      shopperMessage: null,
      merchantMessage: null,
      sent: true,
      submitted: false,
      checks: { street: "match", zip: "match", cardCode: "match" },
      checkLetters: "YYYM",
      orderId: "a1",
      reference: "0007001002",
      approvalCode: "0A4217",
      tdate: "1800000000",
      authResponse: null,
      gatewayCode: null,
      gatewayText: "APPROVED",
    })
  })

  it.each([
    ["a declaration and a root", `\ufeff<?xml version="1.0"?>\n<response>${APPROVED}</response>\n`],
    ["line breaks", APPROVED.replaceAll("><r_", ">\r\n\t<r_")],
    ["self-closed and unknown tags", "<r_error/><r_new>1</r_new><r_approved>approved</r_approved>"],
    [
      "a bare ampersand and Latin-1",
      Buffer.from(reply({ approved: "APPROVED", message: "Café & Co" }), "latin1"),
    ],
    [
      "a test mode's date in words",
      reply({ approved: "APPROVED", tdate: "Fri Jan 15 08:00:00 2027" }),
    ],
  ])("is read with %s", (_, body) => {
    expect(read(body)).toMatchObject({ outcome: "approved", orderId: "a1" })
  })

  it("may be SUBMITTED for a check, but not for a card", () => {
    const body = `<response>${reply({ approved: "SUBMITTED" })}</response>`
    expect(read(body, CHECK_SALE)).toMatchObject({ outcome: "approved", submitted: true })
    expect(read(body, SALE)).toMatchObject({ outcome: "unknown", submitted: false })
  })

  it("may be SUBMITTED for a card when the processor says APPROVED", () => {
    const body = reply({ approved: "SUBMITTED", message: "APPROVED" })
    expect(read(body)).toMatchObject({ outcome: "approved", submitted: false })
  })

  it("may carry TeleCheck's confirmation of a void", () => {
    const body = reply({ approved: "APPROVED", error: "180 Authorization Void confirmation" })
    expect(read(body, checkVoidOrder({ orderId: "a1", amount: 5 })).outcome).toBe("approved")
  })
})

describe("address and card-code checks", () => {
  const WORDS = { "+": "match", "-": "mismatch", "?": "unchecked" }
  it.each([
    [{ code: "1:NYZN:2:" }, "NYZN", "-+-"],
    [{ code: "1:   M:2:", avs: "M" }, "   M", "??+"],
    [{ code: "1:NNN :2:", avs: "NNN" }, "NNN ", "--?"],
    [{ code: "1:YNBP:" }, "YNBP", "+??"],
    [{ code: "1:NNIM:" }, "NNIM", "??+"],
    [{ code: "1: :2:", avs: "    " }, null, "???"],
    [{ avs: "M" }, "   M", "??+"],
    [{ avs: "N" }, null, "???"],
    [{ avs: "YNAM" }, "YNAM", "+-+"],
    [{ error: "SGS-000001: D:Declined:YNAN:" }, "YNAN", "+--"],
    [{ error: "SGS-000001: D:DeclinedNYZM:" }, "NYZM", "-++"],
    [{ error: "SGS-000001: D:Declined:NNN:" }, "NNN ", "--?"],
    [{ error: "D:Declined:   N:" }, "   N", "??-"],
  ])("are read from %j", (fields, checkLetters, signs) => {
    const [street, zip, cardCode] = [...signs].map((sign) => WORDS[sign])
    const body = reply({ approved: fields.error ? "DECLINED" : "APPROVED", ...fields })
    expect(read(body)).toMatchObject({ checkLetters, checks: { street, zip, cardCode } })
  })
})

describe("a reply that cannot be trusted", () => {
  it.each([
    ["no verdict", reply({})],
    ["a new verdict", reply({ approved: "PENDING" })],
    ["two verdicts", `${APPROVED}<r_approved>DECLINED</r_approved>`],
    ["a repeated verdict", APPROVED + APPROVED],
    [
      "a second verdict in a root",
      `${APPROVED}<response><r_approved>DECLINED</r_approved></response>`,
    ],
    [
      "an approval with an error",
      reply({ approved: "APPROVED", error: "SGS-000001: D:Declined:" }),
    ],
    ["a decline that says approved", reply({ approved: "DECLINED", message: "APPROVED" })],
    ["an unclosed root", `<response>${APPROVED}`],
    ["a web page", `<html><body>${APPROVED}</body></html>`],
    ["stray text", `error ${APPROVED}`],
    ["a verdict in a comment", `<!--${APPROVED}-->`],
    ["an entity of its own", '<!DOCTYPE r [<!ENTITY a "APPROVED">]><r_approved>&a;</r_approved>'],
    ["deep nesting", "<a>".repeat(9000) + "</a>".repeat(9000)],
    ["a hostile tag name", `<__proto__>${APPROVED}</__proto__>`],
  ])("is unknown: %s", (_, body) => {
    expect(read(body)).toMatchObject({ outcome: "unknown", reason: "unreadable_reply" })
  })

  it("is unknown wherever it is cut inside an element", () => {
    for (let length = 0; length < APPROVED.length; length++) {
      const cut = APPROVED.slice(0, length)
      expect(read(cut).outcome).toBe(cut.endsWith("</r_approved>") ? "approved" : "unknown")
    }
  })

  it("never throws, and never approves without the word", () => {
    const piece = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.constantFrom(
        "<r_approved>",
        "</r_approved>",
        "<r_error>",
        "</r_error>",
        "<![CDATA[",
        "<?",
        "&#xD800;",
        "&#999999;",
      ),
    )
    const property = fc.property(fc.array(piece), (pieces) => {
      expect(read(pieces.join("")).outcome).not.toBe("approved")
    })
    fc.assert(property, { seed: 1129, numRuns: 500 })
  })
})

const ERRORS = {
  declined: {
    declined: ["SGS-000001: D:Declined:XXUX:", "D:Declined:   X:", "Do not honor", ""],
    call_voice_center: ["SGS-000002: R:Referral:YYYM:", "Call Voice Center"],
    card_expired: ["This credit card appears to have expired.", "SGS-002304: ?"],
    duplicate: ["Duplicate", "SGS-005005: ?", "duplicate txn, stop", "Status code 0"],
    blocked_card: [
      "The credit card you are using has been blocked.",
      "The credit card you are using has been temporarily blocked.",
    ],
    blocked_name: ["The name that was entered has been blocked."],
    blocked_host: [
      "The host you are ordering from has been blocked.",
      "The host you are ordering from has been temporarily blocked.",
      "The domain of your host has been blocked.",
      "The class C subnet for this IP has been blocked.",
    ],
    purchase_limit: [
      "The purchase amount exceeds the merchant approved limit.",
      "Merchant transaction limit is less than the amount requested for that transaction.",
    ],
    ip_mismatch: ["IP address given does not match the city and state given."],
    check_account_refused: [
      "User account error",
      "140 Account Disabled",
      "210 Account Invalid",
      "We are unable to verify your checking account information. Please review the information you entered",
    ],
    check_no_ach: [
      "We are unable to verify your checking account information because your bank account may not be set up to handle electronic funds transfers through the Automated Clearing House (ACH).",
    ],
    check_attempts_exceeded: ["You have exceeded the maximum number of authorization attempts."],
    check_stopped: ["220 Stop Payment"],
    check_insufficient_funds: ["230 NSF", "240 Final NSF"],
  },
  failed: {
    invalid_card_number: [
      "Credit card number must be filled in.",
      "This is not a valid credit card. Please try another card.",
      "Card number has too few digits.",
      "Card number has too many digits.",
      "SGS-002303: ?",
    ],
    invalid_expiry: [
      "Credit card expiration month must be selected.",
      "Credit card expiration year must be selected.",
      "SGS-002302: ?",
    ],
    card_type_not_accepted: ["SGS-002300: Invalid credit card type."],
    invalid_email: [
      "Invalid e-mail address.",
      "E-mail address must be filled in.",
      "Please enter an Email.",
      "Please enter a valid Email.",
    ],
    invalid_zip: [
      "The ZIP code given does not match up with the city and state given.",
      "ZIP/postal code not found in state.",
      "Please enter a valid ZIP Code.",
    ],
    invalid_state: ["State must be selected.", "Please select a State."],
    invalid_name: [
      "Name must be filled in.",
      "Please enter a First Name.",
      "Please enter a valid Last Name.",
    ],
    invalid_address: [
      "Please enter an Address.",
      "Please enter a valid Address (Address Line 2).",
      "Please enter a City.",
    ],
    invalid_phone: ["Please enter a valid Home Phone Number."],
    invalid_amount: ["SGS-002301: Transaction total amount is not valid."],
    order_exists: ["SGS-005003: Duplicate order id.", "The order already exists in the database."],
    unknown_order: ["SGS-005999: There was an unknown error in the database."],
    no_authorization: [
      "SGS-005002: No approved authorization found.",
      "110 Payment Authorization Invalid",
    ],
    nothing_to_void: ["SGS-005002: No transaction to void found."],
    already_captured: ["SGS-002300: Already captured."],
    already_voided: ["SGS-002300: Already voided.", "180 Authorization Void confirmation"],
    already_settled: ["SGS-002300: Already settled.", "32017 CheckErr: Check sent for processing"],
    amount_too_large: [
      "SGS-002301: Credit is greater than the sale.",
      "130 Transfer amount invalid",
    ],
    credits_not_enabled: ["SGS-011202: ?"],
    card_required: ["SGS-020011: ?"],
    invalid_request: [
      "SGS-020003: Invalid XML",
      "CoreErr_Field_Format",
      "CoreErr_InvalidField",
      "SGS-005000: Field too long.",
    ],
    refused: ["SGS-002300: Invalid transaction.", "SGS-005002: Not possible."],
    invalid_merchant: ["SGS-000001: D:Invalid merchant:XXUX:"],
    wrong_store: ["SGS-020005: ?"],
    certificate_refused: [
      "SGS-020006: ?",
      "Cannot find/load cert/key file.",
      "Request rejected by SSL server. Make sure you supplied valid certificate.",
      "Dig Sig invalid",
    ],
    account_not_configured: [
      "SGS-002200: ?",
      "SGS-005002: The merchant is not setup to support the requested service.",
      "ServerErr_Module",
    ],
    unreachable: [
      "Creating socket failed.",
      "Unable to connect to server.",
      "Failed to resolve host",
      "Unable to connect to SSL server.",
    ],
    check_invalid_routing: [
      "32005 CheckErr: Invalid transit routing",
      "32009 CheckErr: Routing number does not match",
      "Please enter a Routing Number.",
    ],
    check_invalid_account: [
      "32004 CheckErr: Invalid account type",
      "32006 CheckErr: Invalid MICR",
      "32007 CheckErr: Invalid check number",
      "Please enter a valid Checking Account Number.",
    ],
    check_invalid_bank: ["Please enter the name of your Bank.", "Please select a Bank State."],
    check_invalid_license: [
      "Please enter your entire Driver's License or State ID Number.",
      "Please select the state where your Driver&apos;s License or State ID was issued.",
    ],
    check_invalid_details: [
      "Invalid parameters",
      "User Canceled auth",
      "incomplete data",
      "120 Clearing entry invalid",
      "32001 CheckErr: Invalid order data",
      "32002 CheckErr: Invalid check data",
      "32003 CheckErr: Invalid request",
      "32008 CheckErr: Invalid check comment",
      "32010 CheckErr: Check order type is wrong",
      "32011 CheckErr: Invalid check order data",
      "Please make sure all the information is entered correctly and submit your request again.",
    ],
    check_session_expired: ["Session has expired."],
    check_unavailable: ["System not available"],
    checks_not_enabled: ["LP-8996 Non-live TeleCheck transactions are not supported"],
    shipping_invalid_criteria: ["ShipErr_InvalidCriteria"],
    shipping_invalid_country: ["ShipErr_InvalidCountry"],
    shipping_invalid_state: ["ShipErr_InvalidState"],
    shipping_invalid_file: ["ShipErr_InvalidSyntax"],
    tax_invalid_zip: ["TaxErr_InvalidZip"],
    tax_invalid_state: ["TaxErr_InvalidState"],
    tax_invalid_total: ["TaxErr_InvalidTotal"],
    tax_not_configured: ["TaxErr_InvalidFullTax"],
  },
  unknown: {
    previously_approved: ["SGS-002300: This transaction was previously approved."],
    unrecognized_error: ["SGS-031415: Not allowed."],
    processor_timeout: ["Error timeout waiting for response."],
    network_error: [
      "SGS-002100: ?",
      "SSL read failed.",
      "NetErr_Connect",
      "NetErr_SSL",
      "NetErr_Decode",
    ],
    gateway_error: [
      "SGS-002000: ?",
      "SGS-005000: ?",
      "SGS-031415: Internal fault.",
      "A file being accessed for opening does not exist.",
      ...["Resource", "Database", "Encode", "Decode"].map((name) => `ServerErr_${name}`),
      ...["Trunc", "Alloc", "InvalidHandle", "UnknownError"].map((name) => `CoreErr_${name}`),
      "ReqErr_InvalidRequest",
      "32012 CheckErr: Error inserting order",
      "32013",
      "32014",
      "32015 CheckErr: Unable to verify check processing status",
      "32016",
      "CheckErr: Error voiding check",
      "32019",
    ],
  },
}

/** The call that a text of the table answers. */
function callFor(text, reason) {
  if (/^(110|130|180|32017) /.test(text)) return CALLS.checkVoid
  if (/^check/.test(reason) || text === "Status code 0") return CHECK_SALE
  if (reason === "unknown_order") return CALLS.cancel
  return /^(already_|no_|nothing_)/.test(reason) ? CALLS.void : SALE
}

describe("the gateway's errors", () => {
  const rows = Object.entries(ERRORS).flatMap(([outcome, reasons]) =>
    Object.entries(reasons).flatMap(([reason, texts]) =>
      texts.map((text) => [text, outcome, reason]),
    ),
  )
  it.each(rows)("%p is %s: %s", (text, outcome, reason) => {
    const { shopper, merchant } = REASONS[reason]
    expect(read(declined(text), callFor(text, reason))).toMatchObject({
      outcome,
      reason,
      shopperMessage: shopper,
      merchantMessage: merchant,
    })
  })

  it.each([
    [declined("SGS-002000: The server encountered an error.", "DUPLICATE"), "duplicate"],
    [declined("SGS-002300: ?", "DUPLICATE APPROVED"), "previously_approved"],
    [reply({ approved: "DUPLICATE" }), "duplicate"],
    [reply({ approved: "FRAUD", error: "Something new." }), "fraud_suspected"],
    [reply({ error: "Something new." }), "unrecognized_error"],
    ["<r_error>SGS-020003: Invalid XML</r_error>", "invalid_request"],
  ])("are read from the verdict and the message too (%#)", (body, reason) => {
    expect(read(body).reason).toBe(reason)
  })

  const SERVER = "SGS-002000: The server encountered an error"
  const DATABASE = "SGS-005999: There was an unknown error in the database."
  const NUMBER =
    "SGS-002300: The transaction has an invalid card number, MICR number or routing number."
  it.each([
    ["sale", NUMBER, "INVALID CARD", "invalid_card_number"],
    ["submit", NUMBER, "", "invalid_card_number"],
    ["check", NUMBER, "INVALID CARD", "check_invalid_routing"],
    ["sale", `${SERVER}.`, "INVALID MERCHANT", "invalid_merchant"],
    ["credit", `${SERVER}.`, "INVALID MERCHANT", "invalid_merchant"],
    ["sale", `${SERVER}: Unsupported credit card type.`, "", "card_type_not_accepted"],
    ["sale", `${SERVER}: State must be selected.`, "", "invalid_state"],
    ["sale", `${SERVER}: Unable to connect to server.`, "", "gateway_error"],
    ["sale", `${SERVER} while reading the card type.`, "", "gateway_error"],
    ["void", `${SERVER}: no transaction to void.`, "", "gateway_error"],
    ["cancel", DATABASE, "", "unknown_order"],
    ...["sale", "check", "postauth", "void", "credit", "submit"].map((call) => [
      call,
      DATABASE,
      "",
      "gateway_error",
    ]),
    ["credit", "SGS-005000: Duplicate entry in table.", "", "gateway_error"],
    ["credit", "SGS-002300: The database is busy.", "", "gateway_error"],
    ["credit", "Internal error near the ZIP code.", "", "gateway_error"],
    ["credit", "Something new.", "", "unrecognized_error"],
    ["credit", "", "", "unrecognized_error"],
    ["credit", "SGS-000001: D:Declined::", "DECLINED", "declined"],
    ["credit", "32010 CheckErr: Check order type is wrong", "", "check_invalid_details"],
    ["credit", "System not available", "", "gateway_error"],
    ["sale", "System not available", "", "gateway_error"],
    ["sale", "Stop payment", "", "declined"],
    ["sale", "SGS-002300: Already captured.", "", "gateway_error"],
    ["check", "32017 CheckErr: Check sent for processing", "", "gateway_error"],
  ])("are read for their call: %s, %p %p is %s", (call, error, message, reason) => {
    expect(read(declined(error, message), CALLS[call]).reason).toBe(reason)
  })

  it("never speak of a bank account to a card, or of a card to a check", () => {
    for (const [text] of rows) {
      expect(read(declined(text)).reason).not.toMatch(/^check/)
      if (text.includes("SGS-")) continue
      expect(read(declined(text), CHECK_SALE).reason).not.toMatch(/^(invalid_)?card|expiry/)
    }
  })

  it("tell a thief nothing about fraud rules", () => {
    for (const reason of [
      "duplicate",
      "blocked_card",
      "blocked_name",
      "blocked_host",
      "purchase_limit",
      "ip_mismatch",
      "fraud_suspected",
    ]) {
      expect(REASONS[reason].shopper).toBe(REASONS.declined.shopper)
    }
  })

  it("pass TeleCheck's notice on word for word", () => {
    const notice = `We are sorry that we cannot accept your check at this time.  Give your driver’s license number. ${"More terms. ".repeat(100)}End.`
    const result = read(declined(`Status code 40: ${notice}`), CHECK_SALE)
    expect(result).toMatchObject({
      outcome: "declined",
      reason: "check_declined",
      shopperMessage: notice,
    })
    expect(result.gatewayText).toHaveLength(1000)
  })

  it("lose the request's secrets, should the gateway echo them", () => {
    const echo = reply({
      error: "SGS-002303: Bad 4111-1111-1111-1111 code 123",
      ref: "4111111111111111",
      code: "4111111111111111:",
    })
    expect(read(echo)).toMatchObject({
      gatewayCode: "002303",
      gatewayText: "SGS-002303: Bad [removed] code [removed]",
      reference: null,
      approvalCode: null,
    })
    expect(read(declined("Bad 5550012345, d7654321"), CHECK_SALE).gatewayText).toBe(
      "Bad [removed], [removed]",
    )
  })
})

describe("a calculation", () => {
  it.each([
    ["6.5", "6.50"],
    ["0", "0.00"],
    [" .25 ", "0.25"],
    ["2.225", "2.23"],
    ["0.994999", "0.99"],
  ])("succeeds with %p and no verdict", (text, quote) => {
    const approved = { quote, result: { outcome: "approved" } }
    expect(answer(`<r_tax>${text}</r_tax>`, TAX)).toMatchObject(approved)
    expect(answer(reply({ shipping: text }), shippingOrder({}))).toMatchObject(approved)
  })

  it.each([
    [{ approved: "APPROVED" }, "unreadable_reply"],
    [{ tax: "-1.00" }, "unreadable_reply"],
    [{ shipping: "1.00" }, "unreadable_reply"],
    [{ tax: "0.00", error: "TaxErr_InvalidZip" }, "tax_invalid_zip"],
  ])("never makes a price of %j", (fields, reason) => {
    expect(answer(reply(fields), TAX)).toMatchObject({ quote: null, result: { reason } })
  })
})
