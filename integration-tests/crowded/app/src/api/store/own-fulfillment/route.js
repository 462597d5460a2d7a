// Stands for a warehouse's integration, of whose work the plugin hears only by an event.
const { createOrderFulfillmentWorkflow } = require("@medusajs/medusa/core-flows")

exports.POST = async (req, res) => {
  await createOrderFulfillmentWorkflow(req.scope).run({ input: req.body })
  res.json({})
}
