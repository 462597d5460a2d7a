import { clientAddress } from "../../src/api/tender/client-address"

const from = (remoteAddress, forwarded, trusted) =>
  clientAddress({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } }, trusted)

test.each([
  ["10.0.0.1", "192.0.2.1", 0, "10.0.0.1"],
  ["10.0.0.1", "192.0.2.1, 192.0.2.2", 1, "192.0.2.2"],
  ["10.0.0.1", "192.0.2.1, 192.0.2.2:5050", 1, "192.0.2.2"],
  ["10.0.0.1", "192.0.2.1, 192.0.2.2, 10.0.0.2", ["10.0.0.0/8"], "192.0.2.2"],
  ["192.0.2.9", "192.0.2.1", ["10.0.0.0/8"], "192.0.2.9"],
  ["10.0.0.1", "nonsense", 1, "10.0.0.1"],
  ["::ffff:192.0.2.9", undefined, 0, "192.0.2.9"],
])(
  "from %s, forwarded for %s, trusting %j, the shopper is %s",
  (socket, forwarded, trusted, ip) => {
    expect(from(socket, forwarded, trusted)).toEqual({ ip, network: ip })
  },
)

test("IPv6 addresses of one /64 share a limit", () => {
  expect(from("2001:db8:0:1::5", undefined, 0).network).toBe(
    from("2001:db8:0:1:a:b:c:d", undefined, 0).network,
  )
  expect(from("2001:db8:0:1::5", undefined, 0).network).not.toBe(
    from("2001:db8:0:2::5", undefined, 0).network,
  )
})
