import type { RecordType } from "./graph.js";

/** A feed's role or dotted line can be withheld. Anything else that a feed gives goes back to what it says. */
export function canBeWithheld(type: RecordType): boolean {
  return type === "role_assignment" || type === "dotted_line";
}
