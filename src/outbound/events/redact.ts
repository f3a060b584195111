// Keeps some people out of events: for a reader who may not see them, and for an endpoint in another region.

import { shapeOf } from "../../platform/config/graph.js";
import type { OrgEvent } from "./event.js";

/** The UUID of the person whom an event is about, if it is about one. */
function subjectOf({ type, data }: OrgEvent): string | undefined {
  // It tells nothing of them, and whoever once had their data must hear of it.
  if (type === "person.erased") return undefined;
  if (type === "approval.changed") return data.requester.personId;
  if (type === "graph.changed") return shapeOf(data.type).subject === "person" ? data.subject : undefined;
  return "personId" in data ? data.personId : undefined;
}

/** The UUIDs of all whom it gives a worker id or more of, but for the members of a team. */
export function peopleNamedIn(event: OrgEvent): string[] {
  const ids = [subjectOf(event) ?? []].flat();
  JSON.stringify(event.data, (key, value) => {
    if (value && (key === "personId" || key === "managerPersonId")) ids.push(value);
    return value;
  });
  return ids;
}

/** Undefined if it is about someone who is hidden. Where it only points to one, their bare UUID is left. */
export function redactEvent(event: OrgEvent, isHidden: (personId: string) => boolean): OrgEvent | undefined {
  const subject = subjectOf(event);
  if (subject !== undefined && isHidden(subject)) return undefined;
  if (event.type === "person.erased" || !peopleNamedIn(event).some(isHidden)) return event;
  return JSON.parse(JSON.stringify(event), (_, value) => {
    if (value?.managerPersonId && isHidden(value.managerPersonId)) return { ...value, managerWorkerId: null };
    return value?.personId && isHidden(value.personId) ? { personId: value.personId, workerId: null } : value;
  });
}
