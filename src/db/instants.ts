import { DAWN, FOREVER, type Instant } from "../time/instant.js";

/** As a query's parameter. The SQL function `instant_of` goes the other way. */
export function timestampOf(at: Instant): string {
  if (at <= DAWN) return "-infinity";
  return at >= FOREVER ? "infinity" : new Date(Math.floor(at)).toISOString();
}
