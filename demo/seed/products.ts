import type { MedusaContainer } from "@medusajs/framework/types"
import { ProductStatus } from "@medusajs/framework/utils"
import { createProductsWorkflow } from "@medusajs/medusa/core-flows"
import { seedPlan } from "./plan"

// A product with no weight is not shipped.
const PRODUCTS = [
  {
    handle: "mug",
    title: "Stoneware Mug",
    price: 12.99,
    grams: 400,
    description: "Holds 12 oz and keeps it warm.",
  },
  {
    handle: "beans",
    title: "House Blend Beans",
    price: 26.99,
    grams: 900,
    description: "Two pounds of medium roast.",
  },
  {
    handle: "filters",
    title: "Paper Filters",
    price: 0.99,
    grams: 50,
    description: "Twenty unbleached cones.",
  },
  {
    handle: "kettle",
    title: "Gooseneck Kettle",
    price: 49.5,
    grams: 1200,
    description: "A slow, steady pour.",
  },
  {
    handle: "grinder",
    title: "Burr Grinder",
    price: 100,
    grams: 3000,
    description: "Forty settings, fine to coarse.",
  },
  {
    handle: "espresso-machine",
    title: "Espresso Machine",
    price: 649,
    grams: 11000,
    description: "Two boilers and a steam wand.",
  },
  {
    handle: "coffee-club",
    title: "Coffee Club",
    price: 18,
    grams: 450,
    description: "A pound of fresh beans every month, until you cancel.",
  },
  {
    handle: "guide",
    title: "Brewing Guide",
    price: 10,
    description: "An e-book of twelve methods.",
  },
]

export async function seedProducts(
  container: MedusaContainer,
  { salesChannelId, shippingProfileId }: { salesChannelId: string; shippingProfileId: string },
): Promise<void> {
  const products = PRODUCTS.map(({ price, grams, ...product }) => ({
    ...product,
    status: ProductStatus.PUBLISHED,
    weight: grams,
    shipping_profile_id: grams ? shippingProfileId : undefined,
    sales_channels: [{ id: salesChannelId }],
    options: [{ title: "Style", values: ["Standard"] }],
    variants: [
      {
        title: "Standard",
        sku: product.handle.toUpperCase(),
        options: { Style: "Standard" },
        weight: grams,
        manage_inventory: false,
        prices: [{ currency_code: "usd", amount: price }],
      },
    ],
  }))
  await createProductsWorkflow(container).run({ input: { products } })
  await seedPlan(container)
}
