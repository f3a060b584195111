import { formatId } from "../reports/ids.js";
import { DAY_MS, FOREVER, type Instant } from "../time/instant.js";
import { FACT_FIELDS, type FactField, factsAt, type Value } from "./facts.js";
import { loadSubject, type Subject, type Version } from "./subject.js";
import type { Viewpoint } from "./viewpoint.js";

/** Orgline learnt that what it had of a person from `validFrom` on was not so. */
export interface Correction {
  validFrom: Date;
  recordedAt: Date;
  runId: string | null;
  /** From what it had for that time, to what it has had since. */
  changes: { field: FactField; from: Value; to: Value }[];
}

/** In the order in which they were recorded. */
export async function correctionsAt(view: Viewpoint, worker: string): Promise<Correction[]> {
  const subject = await loadSubject(view, worker, { ever: true });
  const moments = versionsOf(subject).flatMap(({ supersededAt }) => supersededAt?.getTime() ?? []);
  return [...new Set(moments)]
    .filter((moment) => moment <= view.recorded)
    .sort((a, b) => a - b)
    .flatMap((moment) => correctionsRecordedAt(subject, moment));
}

function correctionsRecordedAt(subject: Subject, moment: Instant): Correction[] {
  const [before, after] = [believedAt(subject, moment - 1), believedAt(subject, moment)];
  const added = versionsOf(after).filter(({ recordedAt }) => recordedAt.getTime() === moment);
  const superseded = versionsOf(before).filter(({ supersededAt }) => supersededAt?.getTime() === moment);
  const bounds = new Set(
    [...added, ...superseded].flatMap(({ from, to }) => (to < FOREVER ? [from, to] : [from])),
  );
  const runId = added[0]?.runId;

  return [...bounds].flatMap((at) => {
    const [was, is] = [factsAt(before, at), factsAt(after, at)];
    const [wasEarlier, isEarlier] = [factsAt(before, at - 1), factsAt(after, at - 1)];
    // Most changes are recorded soon after they take effect. Those are news, unless they replace another.
    const isBackdated = at + DAY_MS <= moment && was.status.version !== undefined;
    const changes = FACT_FIELDS.flatMap((field) => {
      const [from, to] = [was[field].value, is[field].value];
      const replacesChange = wasEarlier[field].value !== from;
      const startsHere = replacesChange || isEarlier[field].value !== to;
      return from !== to && startsHere && (replacesChange || isBackdated) ? [{ field, from, to }] : [];
    });
    if (changes.length === 0) return [];
    return {
      validFrom: new Date(at),
      recordedAt: new Date(moment),
      runId: runId ? formatId("run", runId) : null,
      changes,
    };
  });
}

function versionsOf({ records, managers, memberships }: Subject): Version<unknown>[] {
  return [...records, ...managers, ...memberships];
}

function believedAt(subject: Subject, moment: Instant): Subject {
  const isBelieved = ({ recordedAt, supersededAt }: Version<unknown>): boolean =>
    recordedAt.getTime() <= moment && moment < (supersededAt?.getTime() ?? FOREVER);
  return {
    ...subject,
    records: subject.records.filter(isBelieved),
    managers: subject.managers.filter(isBelieved),
    memberships: subject.memberships.filter(isBelieved),
  };
}
