export { stopAllTasks as default } from "../../demo/system/task"
