// The checklist that takes a store from installed to selling, and the changes that it makes.
export { viewAccount, viewCloverAccount, type AccountView, type CloverAccountView } from "./account"
export { viewChecklist, type ChecklistView, type StepView } from "./checklist"
export { fixStep, setUp } from "./set-up"
export { STEP_IDS, type Gap, type StepId } from "./step"
