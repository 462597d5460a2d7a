import { adminCacheFolder } from "../../demo/store/admin"

test("an admin built for JWT login is cached apart from the one for sessions", () => {
  expect(adminCacheFolder({ ADMIN_AUTH_TYPE: "jwt" })).not.toBe(adminCacheFolder({}))
  expect(adminCacheFolder({ ADMIN_AUTH_TYPE: "session" })).toBe(adminCacheFolder({}))
})
