export { stopAllTasks as default } from "../../demo/task"
