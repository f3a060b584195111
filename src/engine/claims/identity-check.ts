// Whose row is it? A worker id names one human, so a row that describes another is not taken for a change of name.

import type { WorkerRecord } from "../../../mappings/record.js";
import { groupBy } from "../../platform/lists.js";
import { FOREVER, through } from "../../platform/time/instant.js";
import { type Claim, givenIdOf, isFormerId } from "../verify/claim.js";
import { faultyRecords, hasChangedIdentity, readRecords, statusOf } from "../verify/reading.js";
import { RETURN_WINDOW_MS } from "./absences.js";
import { DatedRows } from "./dated-rows.js";
import { acceptedRowAt, withIdentityFault, withoutIdentityFault } from "./identity-changes.js";
import type { Arrival } from "./restate.js";
import { hasAnotherName, hasSameEmail, isSomeoneElse, nameKeyOf, namesDisagree } from "./same-person.js";
import { type ClaimHistory, stateAt, withValues } from "./statements.js";

export type Attribution =
  /** The rows go to the person who has the id. They carry a fault if they seem to be someone else's. */
  | { isNewPerson: false; rows: WorkerRecord[] }
  /** The id passes on: to someone who has had it before, or else to a newcomer. */
  | { isNewPerson: true; rows: WorkerRecord[]; successor: ClaimHistory | undefined };

export class IdentityCheck {
  readonly #formerHolders: Map<string, ClaimHistory[]>;
  #idsByIdentity: Map<string, string[]> | undefined;

  /** `known` has the claims that the run may change, and those of their ids' former holders. */
  constructor(
    private readonly known: ReadonlyMap<string, ClaimHistory>,
    private readonly arrival: Arrival,
  ) {
    this.#formerHolders = groupBy(known.values(), ({ workerId }) =>
      isFormerId(workerId) ? givenIdOf(workerId) : undefined,
    );
  }

  attribute(holder: ClaimHistory, { records }: Claim): Attribution {
    const rows = records.some(hasChangedIdentity) ? records.map(withoutIdentityFault) : records;
    const accepted = this.#acceptedRowOf(holder);
    if (accepted && this.#takesOverAddress(rows, accepted, holder))
      return { isNewPerson: true, rows, successor: undefined };
    // One row that fits is enough: a job history has both names, and rows that disagree are held anyway.
    if (!accepted || !rows.every((row) => this.#isOthers(row, accepted, holder)))
      return { isNewPerson: false, rows };

    const [row = {}] = rows;
    // Providers often scramble the name of an account that they switch off, which must not keep its access alive.
    if (rows.length === 1 && isSwitchedOffAccount(row, accepted))
      return { isNewPerson: false, rows: [withValues(accepted, { status: row.status })] };

    const successor = this.findFormerHolder(holder.workerId, row);
    const { ids, dating, calendar } = this.arrival;
    const isReadable = faultyRecords(new DatedRows(rows, dating.from, calendar).at(FOREVER)).length === 0;
    const isFree = this.#hasLeft(holder) && !this.#isMixedUp(row, holder);
    const isPlain = ids === "posts" || isFree || (successor !== undefined && this.#isListed(successor));
    return isReadable && isPlain
      ? { isNewPerson: true, rows, successor }
      : { isNewPerson: false, rows: rows.map(withIdentityFault) };
  }

  /** Whoever has had the id before, and is the person of this row. */
  findFormerHolder(workerId: string, row: WorkerRecord): ClaimHistory | undefined {
    return this.#formerHolders.get(workerId)?.find((former) => {
      const accepted = this.#acceptedRowOf(former);
      return accepted !== undefined && !describesAnother(accepted, row, this.arrival);
    });
  }

  /** Where the id is only an address or a provider's account, a newcomer gets a leaver's together with their email. */
  #takesOverAddress(rows: WorkerRecord[], accepted: WorkerRecord, holder: ClaimHistory): boolean {
    const [row = {}] = rows;
    const isNewSubject = row.id === row.externalId && differ(accepted.externalId, row.externalId);
    const isAddress = [row.email, row.userName].some((one) => one?.toLowerCase() === row.id?.toLowerCase());
    if (!row.id || !(isNewSubject || isAddress) || isOff(row) || faultyRecords(rows).length > 0) return false;
    const isFree = this.#hasLeft(holder) || (row.userName !== undefined && this.#rowsOf(holder).every(isOff));
    const allowNewSurname = row.handle !== undefined && row.handle === accepted.handle;
    return isFree && rows.length === 1 && (isNewSubject || namesDisagree(accepted, row, { allowNewSurname }));
  }

  #isOthers(row: WorkerRecord, accepted: WorkerRecord, holder: ClaimHistory): boolean {
    if (row.name === accepted.name || row.faults?.some(({ field }) => field === "row")) return false;
    if (describesAnother(accepted, row, this.arrival)) return true;
    if (hasSameEmail(accepted, row) || nameKeyOf(row) === nameKeyOf(accepted)) return false;
    // Two people with one given name can swap ids too. A later file may list only one of them.
    const isHeldAlready = this.#rowsOf(holder).some(
      (held) => hasChangedIdentity(held) && identityKeyOf(held) === identityKeyOf(row),
    );
    return isHeldAlready || this.#isMixedUp(row, holder);
  }

  /** Whether the row has the name and email of another worker whom the run changes. */
  #isMixedUp(row: WorkerRecord, { workerId }: ClaimHistory): boolean {
    this.#idsByIdentity ??= new Map(
      [...groupBy(this.known.values(), (claim) => identityKeyOf(this.#acceptedRowOf(claim) ?? {}))].map(
        ([key, claims]) => [key as string, claims.map((claim) => givenIdOf(claim.workerId))],
      ),
    );
    return this.#idsByIdentity.get(identityKeyOf(row) ?? "")?.some((id) => id !== workerId) ?? false;
  }

  /** Someone who is only absent may yet turn out never to have left. */
  #hasLeft({ statements }: ClaimHistory): boolean {
    const { dating, calendar } = this.arrival;
    const state = stateAt(statements, through(dating.from));
    if (!state) return false;
    if (statusOf(readRecords(state.records, calendar.dateOf(dating.from))) === "terminated") return true;
    return state.absent && (stateAt(statements, dating.from - RETURN_WINDOW_MS)?.absent ?? false);
  }

  #isListed({ statements }: ClaimHistory): boolean {
    return stateAt(statements, through(this.arrival.dating.from))?.absent === false;
  }

  #rowsOf({ statements }: ClaimHistory): WorkerRecord[] {
    return stateAt(statements, through(this.arrival.dating.from))?.records ?? [];
  }

  #acceptedRowOf({ statements }: ClaimHistory): WorkerRecord | undefined {
    return acceptedRowAt(statements, this.arrival.dating.from);
  }
}

/** A post's mailbox passes on with the post, so there the name alone counts. */
export function describesAnother(
  known: WorkerRecord,
  row: WorkerRecord,
  { ids }: Pick<Arrival, "ids">,
): boolean {
  return ids === "posts" ? hasAnotherName(known, row) : isSomeoneElse(known, row);
}

function identityKeyOf(row: WorkerRecord): string | undefined {
  const name = nameKeyOf(row);
  return name && `${name}\n${row.email?.toLowerCase() ?? ""}`;
}

function isSwitchedOffAccount(row: WorkerRecord, accepted: WorkerRecord): boolean {
  const isSameAccount = row.userName !== undefined && row.handle === accepted.handle;
  return isSameAccount && isOff(row);
}

function isOff({ status }: WorkerRecord): boolean {
  return status === "suspended" || status === "terminated";
}

function differ(one: string | undefined, other: string | undefined): boolean {
  return one !== undefined && other !== undefined && one !== other;
}
