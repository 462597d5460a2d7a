import fs from "node:fs"
import path from "node:path"
import { PLAYED } from "./moves"

const MEDUSA = path.join(__dirname, "../../node_modules/@medusajs")
const FOLDERS = ["medusa/dist/api", "draft-order/.medusa/server/src/api"]

/** Routes that no story plays, by the reason. A folder stands for all the routes in it. */
const EXCLUDED: Record<string, string[]> = {
  "The catalog and its stock. An order keeps its own copy of titles and prices.": [
    ...["/admin/products", "/admin/product-categories", "/admin/product-options"],
    ...["/admin/product-tags", "/admin/product-types", "/admin/collections"],
    ...["/admin/price-lists", "/admin/price-preferences", "/admin/promotions", "/admin/campaigns"],
    ...["/admin/inventory-items", "/admin/reservations", "/admin/translations"],
  ],
  "How the store is set up, for the carts to come.": [
    ...["/admin/stores", "/admin/regions", "/admin/sales-channels", "/admin/stock-locations"],
    ...["/admin/tax-rates", "/admin/tax-regions", "/admin/fulfillment-sets"],
    ...["/admin/shipping-options", "/admin/shipping-option-types", "/admin/shipping-profiles"],
    ...["/admin/refund-reasons", "/admin/return-reasons", "/admin/customer-groups"],
  ],
  "The staff, their screens and their files.": [
    ...["/admin/users", "/admin/invites", "/admin/api-keys", "/admin/uploads"],
    ...["/admin/views", "/admin/layouts", "/admin/property-labels"],
  ],
  "It only reads.": [
    ...["POST /admin/orders/export", "POST /admin/customers/export", "/admin/index"],
    ...["/admin/search-indexes", "/store/search", "POST /store/shipping-options/:id/calculate"],
  ],
  "A new customer has no order or payment to change.": [
    "POST /admin/customers",
    "POST /store/customers",
  ],
  "It runs any workflow by name. The stories run them through their own routes.": [
    "/admin/workflows-executions",
  ],
}

/** Medusa's admin and store routes, but for its GETs. */
function routesIn(folder: string): string[] {
  return fs.globSync("{admin,store}/**/route.js", { cwd: folder }).flatMap((file) => {
    const source = fs.readFileSync(path.join(folder, file), "utf8")
    const methods = new Set(source.match(/(?<=exports\.)(POST|PUT|PATCH|DELETE)\b/g))
    const route = path
      .dirname(file)
      .replaceAll(path.sep, "/")
      .replace(/\[(\w+)\]/g, ":$1")
    return [...methods].map((method) => `${method} /${route}`)
  })
}

const routes = FOLDERS.flatMap((folder) => routesIn(path.join(MEDUSA, folder)))
const exclusions = Object.values(EXCLUDED).flat()
const covers = (exclusion: string, route: string) =>
  route === exclusion || `${route.split(" ")[1]}/`.startsWith(`${exclusion}/`)

test("each of Medusa's routes that changes something is played, or excluded with a reason", () => {
  const isExcluded = (route: string) => exclusions.some((each) => covers(each, route))
  expect(routes.filter((route) => PLAYED.has(route) === isExcluded(route))).toEqual([])
})

test("no move or exclusion names a route that Medusa does not have", () => {
  const named = [...PLAYED, ...exclusions].filter((each) => !each.includes("/first-data/"))
  expect(named.filter((each) => !routes.some((route) => covers(each, route)))).toEqual([])
})
