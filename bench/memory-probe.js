// Preloaded into a Medusa server. Answers any request with the bytes that survive a collection.
const http = require("node:http")
const { isMainThread } = require("node:worker_threads")

if (isMainThread) {
  const server = http.createServer((_request, response) => {
    globalThis.gc()
    const { heapUsed, external } = process.memoryUsage()
    response.end(String(heapUsed + external))
  })
  server.listen(Number(process.env.MEMORY_PROBE_PORT), "127.0.0.1").unref()
}
