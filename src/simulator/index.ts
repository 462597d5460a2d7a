import { changeRules } from "./account"
import { Books } from "./books"
import { loadCertificates } from "./certificates"
import { createControlServer } from "./control-server"
import { Gateway } from "./gateway"
import { createGatewayServer } from "./gateway-server"
import { listen, LOOPBACK } from "./listener"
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
  close(): Promise<void>
}

/** Starts a stand-in for the First Data Global Gateway on loopback. */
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
    const control = keep(await listen(createControlServer(gateway), controlPort))
    let closing: Promise<void> | undefined
    return {
      url: `https://${LOOPBACK}:${front.port}/LSGSXML`,
      controlUrl: `http://${LOOPBACK}:${control.port}`,
      storeNumber,
      pemFile: certificates.pemFile,
      caFile: certificates.caFile,
      close: () => (closing ??= closeAll()),
    }
  } catch (error) {
    await closeAll()
    throw error
  }
}
