export { keepTime } from "./keep-time.js";
export { publishPushes } from "./publish-pushes.js";
export { applyDecision, syncSource } from "./runs.js";
