export * from "./deliveries.js";
export { followApproval } from "./follow-approval.js";
export { keepDuties } from "./keep-duties.js";
export { keepTime } from "./keep-time.js";
export { publishPushes } from "./publish-pushes.js";
export { restoreWork } from "./restore-work.js";
export { applyDecision, pullSource, syncSource } from "./runs.js";
export * from "./schedules.js";
export { takeWebhooks } from "./take-webhooks.js";
