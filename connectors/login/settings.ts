import type { z } from "zod";
import { settings, text } from "../../src/platform/schema/parts.js";
import { address, type Refuse } from "../kind.js";

const claim = text.nullable().optional();

/** Which claim or attribute gives each field. Null turns one off. */
export const claimNames = settings({
  id: text.optional(),
  email: text.optional(),
  name: claim,
  givenName: claim,
  familyName: claim,
  title: claim,
  department: claim,
  manager: claim,
});

export type ClaimNames = z.output<typeof claimNames>;

export const returnUrl = address.optional().describe("Where the browser goes after a log-in");

/** Refuses the common keys of a source file that a log-in has no use for. */
export function refuseFeedKeys(source: object, refuse: Refuse): void {
  if (Reflect.get(source, "role"))
    refuse("role", "cannot be set, as log-ins are always the weakest source. Take it out.");
  if (Reflect.get(source, "schedule"))
    refuse("schedule", "cannot be set, as log-ins are never fetched. Take it out.");
}
