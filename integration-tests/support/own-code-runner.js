// The server's half of own-code.ts: runs the functions that a test sends to its socket.
const http = require("node:http")
const { json } = require("node:stream/consumers")

const tools = () => ({
  container: require("@medusajs/framework").container,
  flows: require("@medusajs/medusa/core-flows"),
  source: (path) => require(`../../src/${path}`),
})

// A server that was killed has left its socket.
require("node:fs").rmSync(process.env.TEST_OWN_CODE, { force: true })
http
  .createServer(async (request, response) => {
    const { code, input } = await json(request)
    const reply = await new Function(`return ${code}`)()(tools(), input).then(
      (result) => ({ result }),
      (error) => ({ error: error.message }),
    )
    response.end(JSON.stringify(reply))
  })
  .listen(process.env.TEST_OWN_CODE)
  .unref()
