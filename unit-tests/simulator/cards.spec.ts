import { ADDRESS, CARD, useSimulator } from "./harness"

const gateway = useSimulator()
const withCard = (fields) => ({ creditcard: { ...CARD, ...fields } })
const sale = (parts = {}, oid = "a") => gateway.pay("SALE", oid, "10.00", parts)

describe("an authorization", () => {
  it("answers in the recorded shape, with no root element", async () => {
    const parts = { oid: "a", amount: "12.99", billing: ADDRESS, ...withCard({ cvmvalue: "123" }) }
    const { text } = await gateway.post(gateway.order("preauth", parts))
    expect(text).toMatch(
      /^<r_csp>CSI<\/r_csp><r_time>\w{3} \w{3} \d\d? [\d:]{8} \d{4}<\/r_time><r_ref>(0\d{9})<\/r_ref><r_error><\/r_error><r_ordernum>a<\/r_ordernum><r_message>APPROVED<\/r_message><r_code>\d{6}\1:YYYM:\d+:<\/r_code><r_tdate>\d{10}<.*<r_approved>APPROVED<\/r_approved><r_avs>YYYM<\/r_avs>$/,
    )
    expect(await gateway.books("a")).toEqual({
      ...{ oid: "a", kind: "card", held: 1299, captured: 0, credited: 0, net: 0 },
      ...{ voided: false, settled: false },
    })
  })

  it("makes up an order id when none is sent", async () => {
    const { ordernum } = await gateway.pay("SALE", undefined, "5")
    expect(await gateway.books(ordernum)).toMatchObject({ captured: 500 })
  })

  it.each([
    [withCard({ cardnumber: "4000000000000028" }), "NYZ "],
    [withCard({ cardnumber: "4000000000000036" }), "YNA "],
    [withCard({ cardnumber: "4000000000000010" }), "NNN "],
    [withCard({ cardnumber: "4000000000000044" }), "XXU "],
    [withCard({ cardnumber: "6011-1111-1111-1117" }), "YYA "],
    [withCard({ cardnumber: "378282246310005", cvmvalue: "9999" }), "YYYN"],
    [withCard({ cvmvalue: "999" }), "YYYN"],
    [withCard({ cvmindicator: "not_present" }), "YYYS"],
    [{ billing: { ...ADDRESS, addrnum: "99999" } }, "NYZ "],
    [{ billing: { ...ADDRESS, zip: "99999" } }, "YNA "],
    [{ billing: { ...ADDRESS, country: "CA" } }, "XXG "],
    [{ billing: undefined }, "XXU "],
  ])("approves %j with the letters %j", async (parts, letters) => {
    const reply = await sale(parts)
    expect(reply).toMatchObject({ approved: "APPROVED", avs: letters.trim() })
    expect(reply.code.split(":")[1]).toBe(letters)
  })

  it.each([
    [{ cardnumber: "4000000000000002" }, "DECLINED", "SGS-000001: D:Declined:YYY :"],
    [{ cardnumber: "4000000000000051" }, "DECLINED", "SGS-000002"],
    [{ cardnumber: "4000000000000069" }, "FRAUD", "has been blocked"],
    [{ cardnumber: "4000000000000077" }, "DECLINED", "SGS-002000"],
    [{ cardnumber: "4000000000000119" }, "DECLINED", "SGS-002100"],
    [{ cardnumber: "4111111111111112" }, "DECLINED", "not a valid credit card"],
    [{ cardnumber: "411111111111" }, "DECLINED", "too few digits"],
    [{ cardnumber: "55555555555544444" }, "DECLINED", "too many digits"],
    [{ cardnumber: "9111111111111111" }, "DECLINED", "Invalid credit card type"],
    [{ cardnumber: "" }, "DECLINED", "must be filled in"],
    [{ cardexpmonth: "13" }, "DECLINED", "month must be selected"],
    [{ cardexpyear: "" }, "DECLINED", "year must be selected"],
    [{ cardexpyear: "05" }, "FRAUD", "appears to have expired"],
  ])("refuses %j, which uses up the order id", async (card, approved, error) => {
    expect(await sale(withCard(card))).toMatchObject({
      approved,
      error: expect.stringContaining(error),
    })
    expect((await sale()).error).toMatch(/^SGS-005003/)
    expect(await gateway.get("/orders")).toEqual({ orders: [] })
  })

  it("leaves an order as it was when its id is used again", async () => {
    await sale()
    expect((await gateway.pay("PREAUTH", "a", "3.00")).error).toMatch(/^SGS-005003/)
    expect(await gateway.books("a")).toMatchObject({ captured: 1000, held: 0 })
  })

  it.each(["%B4111111111111111^TEST/CARD^9912101?", ";4111111111111111=9912101?"])(
    "reads the track %s",
    async (track) => expect((await sale({ creditcard: { track } })).approved).toBe("APPROVED"),
  )

  it("validates a card for $0.00", async () => {
    expect((await gateway.pay("SALE", "a", "0.00")).avs).toBe("YYY")
    expect(await gateway.books("a")).toMatchObject({ net: 0 })
  })

  it("reports authentication only when a cavv is sent", async () => {
    expect((await sale(withCard({ cavv: "A".repeat(28) }))).authresponse).toBe("2")
    expect((await sale({}, "b")).authresponse).toBe("")
  })
})

describe("validation", () => {
  const item = { id: "1", price: "4.00", quantity: 2 }
  const payment = { subtotal: "8.00", tax: ".5", vattax: "0.25", shipping: "1.25" }

  it("accepts parts and items that add up, and tax with no subtotal", async () => {
    expect((await sale({ payment, items: { item } })).approved).toBe("APPROVED")
    expect((await sale({ payment: { tax: "0.32" } }, "b")).approved).toBe("APPROVED")
  })

  it.each([
    {
      billing: {
        name: "O&apos;Brien",
        address1: "456 My Street",
        state: "ON",
        zip: "K1C2N6",
        country: "CA",
      },
    },
    { billing: { city: "Berlin", country: "DE" } },
    { billing: { address1: "1 Elm St" }, transactiondetails: { transactionorigin: "RETAIL" } },
    { items: { item: { ...item, serial: "1", esdtype: "softgood", softfile: "a.zip" } } },
  ])("accepts %j, as other clients send it", async (parts) => {
    expect((await sale(parts)).approved).toBe("APPROVED")
  })

  it.each([
    ["militaryStates", { state: "AE", zip: "09012" }],
    ["territoryStates", { state: "PR", zip: "00901", country: "US" }],
  ])("follows the switch %s", async (name, address) => {
    const billing = { ...ADDRESS, ...address }
    expect((await sale({ billing })).avs).toBe("YYY")
    await gateway.set("/behaviour", { [name]: false })
    expect((await sale({ billing }, "b")).error).toBe("State must be selected.")
    expect((await sale({ shipping: address }, "c")).error).toBe("State must be selected.")
    const shipping = { ...address, carrier: 1, weight: 1 }
    expect((await gateway.send("CALCSHIPPING", { shipping })).error).toBe("ShipErr_InvalidState")
    expect((await sale({ billing: { ...billing, country: "PR" } }, "d")).avs).toBe("YYY")
  })

  it.each([
    [{ payment: { ...payment, tax: "0.51" } }, "SGS-002301: Charge total must be the sum"],
    [{ payment, items: { item: { ...item, price: "4.01" } } }, "SGS-002301: The subtotal"],
    [{ payment: { tax: "6.00", shipping: "4.01" } }, "SGS-002301: Charge total must be the sum"],
    [{ items: { item: { ...item, quantity: 3 } } }, "SGS-002301: Charge total must be the sum"],
    [{ items: { item: { ...item, quantity: "1.5" } } }, "SGS-020003"],
    [{ items: { item: Array(21).fill(item) } }, "SGS-020003"],
    [{ amount: "1.001" }, "SGS-002301"],
    [{ amount: "-1" }, "SGS-002301"],
    [{ amount: "" }, "SGS-002301"],
    [{ amount: "99999999999999.99" }, "approved limit"],
    [{ billing: { name: "n".repeat(97) } }, "SGS-005000"],
    [{ billing: { email: "nobody" } }, "Invalid e-mail address."],
    [{ billing: { zip: "78701-1234" } }, "SGS-005000"],
    [{ billing: { zip: "SW1A 1AA", country: "GB" } }, "SGS-005000"],
    [{ shipping: { country: "USA" } }, "SGS-005000"],
    [withCard({ cvmvalue: "12345" }), "SGS-005000"],
    [{ billing: { zip: "7870a" } }, "CoreErr_Field_Format"],
    [{ billing: { name: "O'Brien" } }, "SGS-020003"],
    [{ billing: { nickname: "Pat" } }, "CoreErr_InvalidField"],
    [{ billing: { name: { first: "Pat" } } }, "CoreErr_InvalidField"],
    [{ coupon: { code: "1" } }, "CoreErr_InvalidField"],
    [{ items: { item: { ...item, colour: "red" } } }, "CoreErr_InvalidField"],
    [{ billing: { address1: "1 Elm St", zip: "78701" } }, "State must be selected."],
    [{ billing: { state: "Texas" } }, "State must be selected."],
    [{ shipping: { state: "ZZ", country: "US" } }, "State must be selected."],
    [{ oid: "a b" }, "CoreErr_Field_Format"],
    [{ merchantinfo: { configfile: "1" } }, "SGS-020005"],
    [{ orderoptions: { ordertype: "REFUND" } }, "Invalid transaction type"],
  ])("refuses case %#", async (parts, error) => {
    expect((await sale(parts)).error).toContain(error)
    expect(await gateway.get("/orders")).toEqual({ orders: [] })
  })
})

describe("the duplicate lockout", () => {
  it("refuses the same card and amount until it runs out", async () => {
    await gateway.set("/behaviour", { duplicateLockoutMinutes: 10 })
    await sale()
    expect(await sale({}, "b")).toMatchObject({ approved: "DUPLICATE" })
    expect((await sale({ amount: "10.01" }, "c")).approved).toBe("APPROVED")
    expect((await sale(withCard({ cardnumber: "5555555555554444" }), "d")).approved).toBe(
      "APPROVED",
    )
    await gateway.set("/clock", { advanceDays: 1 })
    expect((await sale({}, "e")).approved).toBe("APPROVED")
  })
})

describe("test modes", () => {
  it.each([
    ["Good", { approved: "APPROVED", ordernum: "", tdate: expect.stringMatching(/^[A-Z]/) }],
    ["DECLINE", { approved: "DECLINED" }],
    ["duplicate", { approved: "DUPLICATE" }],
  ])("%s books nothing and leaves the order id free", async (result, reply) => {
    expect(await sale({ result })).toMatchObject(reply)
    expect(await gateway.get("/orders")).toEqual({ orders: [] })
    expect((await sale({ result: "live" })).approved).toBe("APPROVED")
  })
})
