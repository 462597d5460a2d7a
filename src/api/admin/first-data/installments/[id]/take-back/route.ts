export { POST } from "../../../transactions/[id]/take-back/route"
