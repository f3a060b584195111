import type { App, Context } from "../context.js";

export function addEndpointRoutes(_app: App, _context: Context): void {}
