// A checkout route of the store's own, which passes none of the plugin's middlewares.
const { completeCartWorkflow } = require("@medusajs/medusa/core-flows")

exports.POST = async (req, res) => {
  const { result } = await completeCartWorkflow(req.scope).run({ input: { id: req.body.cart_id } })
  res.json(result)
}
