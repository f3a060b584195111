export { keepTime } from "./keep-time.js";
export { applyDecision, syncSource } from "./runs.js";
