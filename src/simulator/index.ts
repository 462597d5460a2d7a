import { changeRules } from "./account"
import { Books } from "./books"
import { loadCertificates } from "./certificates"
import { RateLimits } from "./clover/rate-limits"
import { CLOVER_ACCOUNT, createCloverServer } from "./clover/server"
import { createControlServer } from "./control-server"
import { Gateway } from "./gateway"
import { createGatewayServer } from "./gateway-server"
import { listen, LOOPBACK, type Listener } from "./listener"
import { changeBehaviour, DEFAULT_BEHAVIOUR, simulatorOptions, validate } from "./options"
import type { SimulatorOptions } from "./options"
import { claimFolder } from "./state-folder"

export type { Behaviour, SimulatorOptions } from "./options"

export type Simulator = {
  /** Where a gateway client sends its requests. */
  url: string
  controlUrl: string
  storeNumber: string
  /** The store's key and certificate, which the client must present. */
  pemFile: string
  /** The authority behind the simulator's own certificate, which the client must trust. */
  caFile: string
  /** Clover's account. Its API, `/v1/tokens` and `/sdk.js` are all at `url`. */
  clover: { url: string; publicToken: string; privateToken: string; merchantId: string }
  close(): Promise<void>
}

/** Starts a stand-in for the First Data Global Gateway and for Clover on loopback. */
export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { dir, port, controlPort, storeNumber, ...given } = validate(simulatorOptions, options)
  const behaviour = changeBehaviour(DEFAULT_BEHAVIOUR, given.behaviour)
  const rules = changeRules({ shipping: null, tax: null }, given)

  const folder = claimFolder(dir)
  const opened: { close(): unknown }[] = [{ close: folder.release }]
  const closeAll = async (): Promise<void> => {
    for (const part of opened.reverse()) await part.close()
  }
  const keep = <Part extends { close(): unknown }>(part: Part): Part => {
    opened.push(part)
    return part
  }

  try {
    const certificates = await loadCertificates(folder.path, storeNumber)
    const books = keep(new Books(folder.path))
    const gateway = new Gateway({ storeNumber, books, behaviour, rules })
    const front = keep(await listen(createGatewayServer(gateway, certificates), port))
    const limits = new RateLimits()
    const control = keep(await listen(createControlServer(gateway, limits), controlPort))
    const cloverPem = given.cloverTls ? certificates.serverPem : undefined
    const openClover = (at: number): Promise<Listener> =>
      listen(createCloverServer(gateway, limits, cloverPem), at)
    const clover = keep(
      given.cloverPort === undefined
        ? await openClover(port && port + 2).catch(() => openClover(0))
        : await openClover(given.cloverPort),
    )
    const cloverUrl = `${cloverPem ? "https" : "http"}://${LOOPBACK}:${clover.port}`
    let closing: Promise<void> | undefined
    return {
      url: `https://${LOOPBACK}:${front.port}/LSGSXML`,
      controlUrl: `http://${LOOPBACK}:${control.port}`,
      storeNumber,
      pemFile: certificates.pemFile,
      caFile: certificates.caFile,
      clover: { url: cloverUrl, ...CLOVER_ACCOUNT },
      close: () => (closing ??= closeAll()),
    }
  } catch (error) {
    await closeAll()
    throw error
  }
}
