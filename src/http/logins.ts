import type { App, Context } from "./context.js";

export function addLoginRoutes(_app: App, _context: Context): void {}
