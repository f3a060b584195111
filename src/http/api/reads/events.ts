import type { App, Context } from "../../context.js";

export function addEventRoutes(_app: App, _context: Context): void {}
