import { Module } from "@medusajs/framework/utils"
import { FIRST_DATA_MODULE, FirstDataService } from "./service"

export { FIRST_DATA_MODULE }

export default Module(FIRST_DATA_MODULE, { service: FirstDataService })
