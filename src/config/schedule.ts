import { settings, text } from "../schema/parts.js";

export const scheduleSchema = settings({ full: text.optional(), incremental: text.optional() });
