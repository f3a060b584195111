export { alert, deliver } from "./deliveries.js";
export { runTenant } from "./tenant.js";
