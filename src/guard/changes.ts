// What a run changes about each of its source's people. It goes by what would be published and also by
// what the source says, because a held link or row hides a change without making the file any sounder.

import { FIELDS, type Field } from "../../mappings/fields.js";
import type { WorkerRecord } from "../../mappings/record.js";
import { RETURN_WINDOW_MS } from "../claims/absences.js";
import { type ClaimHistory, stateAt, valuesEverStated } from "../claims/statements.js";
import type { History, Span } from "../history/history.js";
import type { Ledger } from "../history/ledger.js";
import type { Reckoning } from "../history/reckon.js";
import { allOf, peopleIn } from "../history/revision.js";
import { addTo } from "../lists.js";
import { covers, DAY_MS, FOREVER, type Instant, through } from "../time/instant.js";
import { valueAt } from "../time/schedule.js";
import { isStandIn, shownIdOf } from "../verify/claim.js";
import { hasAccess, type PersonKey, type PersonValues, sourceOf, workerIdOf } from "../verify/directory.js";
import { statusOn } from "../verify/employment.js";
import { type Reading, readRecords } from "../verify/reading.js";
import { References } from "../verify/references.js";
import { labelOf } from "../wording.js";
import type { ChangeKind, PersonChange } from "./rule.js";

export interface Comparison extends Pick<Reckoning, "before" | "after" | "revisions" | "present"> {
  source: string;
  /** With the run's claims in it. */
  ledger: Ledger;
  /** The aliases of the run's claims, and the claims that those replace. */
  restated: readonly PersonKey[];
  former: ReadonlyMap<PersonKey, ClaimHistory>;
  isFirstSync: boolean;
  branch: string;
  /** The first instant that the run changes, the one that it is dated for, and the present. */
  from: Instant;
  focus: Instant;
  now: Instant;
}

export interface RunChanges {
  changes: PersonChange[];
  /** The stated terminations, past or to come, that the run takes back. */
  reinstated: PersonChange[];
}

/** What is published of a person at an instant. */
interface Published {
  values?: PersonValues;
  manager?: PersonKey;
  /** Their home SA. Undefined unless they are in the tree. */
  sa?: string;
}

/** A person at one instant, without the run and with it. */
interface Moment {
  at: Instant;
  old: Published;
  next: Published;
}

const UNCOMPARED: Field[] = ["id", "manager", "primary", "effectiveDate"];
const COMPARED = FIELDS.filter((field) => !UNCOMPARED.includes(field));
const END = FOREVER - 1;

export function listChanges(comparison: Comparison): RunChanges {
  return new ChangeLister(comparison).list();
}

class ChangeLister {
  readonly #people: Set<PersonKey>;
  readonly #homes: Map<History, Map<PersonKey, Span<string>[]>>;
  readonly #references: References;
  readonly #changes: PersonChange[] = [];
  readonly #reinstated: PersonChange[] = [];
  #removesMember = false;

  constructor(private readonly run: Comparison) {
    const { ledger, revisions, restated, before, after, present } = run;
    const touched = [...peopleIn(allOf(revisions)), ...restated.map((alias) => ledger.personOf(alias))];
    this.#people = new Set(touched.filter((person) => this.#aliasesOf(person).length > 0));
    this.#homes = new Map([before, after].map((history) => [history, homesIn(history, this.#people)]));
    this.#references = new References(present.workers, ledger.identities.sources);
  }

  list(): RunChanges {
    for (const person of [...this.#people].sort()) this.#comparePerson(person);
    this.#listRowsWithoutId();
    // Replacing a file that never got into the tree takes nothing from anyone.
    const isCounted = ({ kind }: PersonChange): boolean =>
      this.#removesMember || (kind !== "removed" && kind !== "absent");
    return { changes: this.#changes.filter(isCounted), reinstated: this.#reinstated };
  }

  /** Such a row spares whomever it could be about, so nothing else shows that they have become unreadable. */
  #listRowsWithoutId(): void {
    const { restated, former, ledger } = this.run;
    const isNew = (alias: PersonKey): boolean =>
      isStandIn(workerIdOf(alias)) &&
      !this.#read(former.get(alias), END) &&
      !!this.#read(ledger.claimOf(alias), END);
    const rows = restated.filter(isNew);
    if (rows.length === 0 || this.run.isFirstSync) return;
    for (const person of rows)
      this.#changes.push({
        person,
        name: undefined,
        kind: "unreadable",
        from: null,
        to: "held",
        isAhead: false,
      });
  }

  #aliasesOf(person: PersonKey): PersonKey[] {
    const { ledger, source } = this.run;
    return ledger.identities.aliasesOf(person).filter((alias) => sourceOf(alias) === source);
  }

  #comparePerson(person: PersonKey): void {
    const { before, former } = this.run;
    const aliases = this.#aliasesOf(person);
    if (!before.people.has(person) && !aliases.some((alias) => former.has(alias))) return;

    const moments = this.#momentsOf(person);
    const name = moments.find(({ old }) => old.values)?.old.values?.name ?? moments[0]?.next.values?.name;
    const noted = new Set<ChangeKind>();
    const note: Note = (kind, from, to, isAhead = false) => {
      if (noted.has(kind)) return;
      noted.add(kind);
      this.#changes.push({ person, name, kind, from: textOf(from), to: textOf(to), isAhead });
    };
    this.#compareAccess(person, moments, note);
    if (moments.some((moment) => this.#reinstates(person, moment))) {
      this.#reinstated.push({
        person,
        name,
        kind: "returned",
        from: "terminated",
        to: "active",
        isAhead: false,
      });
    }
    for (const moment of moments) {
      // Someone outside the tree has nothing to lose, as when a provider has yet to push their link.
      if (!moment.old.sa || !hasAccess(moment.old.values) || !hasAccess(moment.next.values)) continue;
      this.#compareFields(aliases, moment, note);
    }
  }

  /** The present comes first. A mass change is one whether it is dated back or still to come. */
  #momentsOf(person: PersonKey): Moment[] {
    const { before, after, ledger, from, focus, now } = this.run;
    const spansIn = (history: History): Span<unknown>[] => [
      ...(history.people.get(person) ?? []),
      ...(history.managers.get(person) ?? []),
      ...(this.#homes.get(history)?.get(person) ?? []),
    ];
    const stated = this.#aliasesOf(person).flatMap((alias) => ledger.claimOf(alias)?.statements ?? []);
    const starts = [...spansIn(before), ...spansIn(after), ...stated].map((one) => Math.floor(one.from));
    const instants = new Set([now, ...[focus, ...starts].filter((at) => at >= Math.min(from, now))]);
    const publishedIn = (history: History, at: Instant): Published => ({
      values: valueIn(history.people.get(person), at),
      manager: valueIn(history.managers.get(person), at),
      sa: valueIn(this.#homes.get(history)?.get(person), at),
    });
    return [...instants.add(END)].map((at) => ({
      at,
      old: publishedIn(before, at),
      next: publishedIn(after, at),
    }));
  }

  #compareAccess(person: PersonKey, moments: Moment[], note: Note): void {
    const { ledger, focus, now } = this.run;
    const [present, end] = [moments[0], moments.at(-1)] as [Moment, Moment];
    const hasAccessNow = hasAccess(present.old.values);
    // A start that is put off, or a corrected last day in the past, takes nobody's access away.
    const loss = moments.find(
      (moment) =>
        losesAccess(moment) && (moment.at === focus || moment === end || (hasAccessNow && moment.at >= now)),
    );
    if (loss) {
      const isAbsent = this.#aliasesOf(person).every(
        (alias) => stateAt(ledger.claimOf(alias)?.statements ?? [], through(loss.at))?.absent,
      );
      const outcome = hasAccess(loss.next.values) ? "not in the tree" : loss.next.values?.status;
      this.#removesMember ||= loss.old.sa !== undefined;
      note("removed", loss.old.values?.status, isAbsent ? "absent" : outcome, !losesAccess(present));
      if (isAbsent) note("absent", loss.old.values?.status, "absent");
    }

    const gain = moments.find(
      ({ at, old, next }) => at >= now && !hasAccess(old.values) && hasAccess(next.values),
    );
    if (hasAccessNow || !gain || this.#isBeingProvisioned(person)) return;
    const [old, next] = [present.old.values, gain.next.values as PersonValues];
    if (old?.status === "terminated") {
      if (isRehire(old, next)) return;
      const since = this.#absentSince(person, now);
      const neverLeft = since !== undefined && gain.at - since <= RETURN_WINDOW_MS;
      note(neverLeft ? "activated" : "returned", neverLeft ? "absent" : old.status, next.status);
    } else if (old || (gain === present && this.#wasPending(person))) {
      note("activated", old?.status ?? "pending", next.status);
    }
  }

  #reinstates(person: PersonKey, { at, old, next }: Moment): boolean {
    const isRevived = at >= this.run.now && old.values?.status === "terminated" && hasAccess(next.values);
    return isRevived && this.#absentSince(person, at) === undefined;
  }

  /** When the source stopped listing someone of whom it had stated no termination. */
  #absentSince(person: PersonKey, at: Instant): Instant | undefined {
    const { former, ledger } = this.run;
    for (const alias of this.#aliasesOf(person)) {
      const statements = former.get(alias)?.statements ?? [];
      const state = stateAt(statements, through(at));
      const since = statements.findLast(({ absent, from }) => absent && from <= through(at))?.from;
      if (!state?.absent || since === undefined) continue;
      const day = ledger.calendar.dateOf(since);
      if (state.records.some((record) => statusOn(record, day) !== "terminated")) return since;
    }
    return undefined;
  }

  #wasPending(person: PersonKey): boolean {
    const { former, now } = this.run;
    return this.#aliasesOf(person).some((alias) => this.#read(former.get(alias), now)?.kind === "upcoming");
  }

  /** Some providers create a user switched off, and switch them on a moment later. That is a hire. */
  #isBeingProvisioned(person: PersonKey): boolean {
    const { former, ledger, source, now } = this.run;
    if (!valueAt(ledger.entries.policies.get(source) ?? [], now)?.pushed) return false;
    return this.#aliasesOf(person).every((alias) => {
      const claim = former.get(alias);
      if (!claim || now - (claim.statements[0]?.from ?? now) >= DAY_MS) return false;
      const stated = valuesEverStated(claim).filter((values) => "id" in values || "status" in values);
      return stated.every(({ status }) => !hasAccess({ status: status ?? "active" }));
    });
  }

  #compareFields(aliases: PersonKey[], { at, old, next }: Moment, note: Note): void {
    const { former, ledger, branch } = this.run;
    const alias = aliases.find((one) => former.has(one));
    const [was, is] = [former, { get: (key: PersonKey) => ledger.claimOf(key) }].map((claims) =>
      alias === undefined ? undefined : this.#read(claims.get(alias), at),
    );
    if (is?.kind === "held" && !(was?.kind === "held" && was.code === is.code)) {
      if (is.code === "identity_changed") {
        note("name", old.values?.name, is.records[0]?.name);
        note("email", old.values?.email, is.records[0]?.email);
      } else if (is.code === "invalid_record" || is.code === "duplicate_id") {
        note("unreadable", old.values?.status, "held");
      }
    }
    const [said, says] = [recordOf(was), recordOf(is)];

    // The branch SA and the default office stand for a blank.
    const blanks: WorkerRecord = { sa: branch, location: valueAt(ledger.entries.rules, at)?.defaultOffice };
    for (const field of COMPARED) {
      const published = field === "parentSa" ? said?.parentSa : fieldOf(old, field);
      if (published === undefined || (published === blanks[field] && said?.[field] === undefined)) continue;
      const toPublish =
        field === "parentSa" || (field === "sa" && !next.sa) ? published : fieldOf(next, field);
      const isRestated =
        field !== "status" && says && said?.[field] !== undefined && differ(said[field], says[field]);
      if (differ(published, toPublish)) note(field, published, toPublish);
      else if (isRestated && differ(published, says[field])) note(field, published, says[field]);
    }

    if (old.manager === undefined) return;
    if (next.manager !== undefined && next.manager !== old.manager) {
      note("manager", this.#labelOf(old.manager), this.#labelOf(next.manager));
    } else if (alias && is && says && said?.manager && differ(referencesIn(said), referencesIn(says))) {
      const named = this.#findManager(alias, is, at);
      if (named === old.manager) return;
      note("manager", this.#labelOf(old.manager), named === undefined ? says.manager : this.#labelOf(named));
    }
  }

  /** The same manager may be named in another way, such as by email in place of id. */
  #findManager(alias: PersonKey, reading: Reading, at: Instant): PersonKey | undefined {
    const { present, ledger, source } = this.run;
    const worker = present.workers.get(ledger.personOf(alias));
    const policy = valueAt(ledger.entries.policies.get(source) ?? [], through(at));
    if (!worker || !policy) return undefined;
    const own = worker.aliases?.find(({ claim }) => claim.key === alias);
    const match = this.#references.managerOf({ ...worker, ...own, policy, reading });
    return match.kind === "found" ? match.worker.key : undefined;
  }

  #read(claim: ClaimHistory | undefined, at: Instant): Reading | undefined {
    const state = claim && stateAt(claim.statements, through(at));
    if (!state || state.absent) return undefined;
    return readRecords(state.records, at === END ? "9999-12-31" : this.run.ledger.calendar.dateOf(at));
  }

  #labelOf(person: PersonKey): string {
    return labelOf({ workerId: shownIdOf(person), name: this.run.present.workers.get(person)?.name });
  }
}

type Value = WorkerRecord[Field];
type Note = (kind: ChangeKind, from: Value, to: Value, isAhead?: boolean) => void;

function homesIn({ members }: History, people: ReadonlySet<PersonKey>): Map<PersonKey, Span<string>[]> {
  const homes = new Map<PersonKey, Span<string>[]>();
  for (const [sa, memberships] of members) {
    for (const [person, spans] of memberships) {
      if (!people.has(person)) continue;
      for (const { from, to, value } of spans) if (value.home) addTo(homes, person, { from, to, value: sa });
    }
  }
  return homes;
}

function valueIn<T>(spans: Span<T>[] | undefined, at: Instant): T | undefined {
  return spans?.find((span) => covers(span, at))?.value;
}

function losesAccess({ old, next }: Moment): boolean {
  return (
    hasAccess(old.values) && (!hasAccess(next.values) || (old.sa !== undefined && next.sa === undefined))
  );
}

function isRehire(old: PersonValues, { hireDate }: PersonValues): boolean {
  if (hireDate === undefined || hireDate === old.hireDate) return false;
  return hireDate >= (old.terminationDate ?? old.hireDate ?? "");
}

function recordOf(reading: Reading | undefined): WorkerRecord | undefined {
  return reading?.kind === "readable" ? reading.record : undefined;
}

function referencesIn({ manager, otherManagerReferences = [] }: WorkerRecord): string {
  return [manager, ...otherManagerReferences.map(({ text }) => text)].join();
}

function fieldOf({ values, sa }: Published, field: Field): Value {
  return field === "sa" ? sa : (values as WorkerRecord | undefined)?.[field];
}

/** Letter case and spacing alone are no change. */
function differ(one: Value, other: Value): boolean {
  const fold = (value: Value): string => `${value ?? ""}`.replace(/\s+/g, "").toLowerCase();
  return one !== other && fold(one) !== fold(other);
}

function textOf(value: Value): string | null {
  return value === undefined ? null : String(value);
}
