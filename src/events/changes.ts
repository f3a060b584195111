import type { History } from "../history/history.js";
import { covers, type Instant } from "../time/instant.js";
import type { Directory, Membership, PersonKey, PersonValues } from "../verify/directory.js";
import { DETAILS, homeFirst } from "./event.js";

export interface View {
  history: History;
  at: Instant;
}

export interface Changed {
  key: PersonKey;
  /** Where they have or had memberships. */
  sas: string[];
}

export interface Changes {
  /** Those who are members now, from the top down. */
  present: Changed[];
  /** From the bottom up. */
  leavers: Changed[];
  /** Those who stay, under another manager. */
  movers: Changed[];
}

type Seat = Membership & { sa: string };

interface Member {
  record: PersonValues;
  /** The home comes first. */
  seats: Seat[];
}

/**
 * Whose events would say something else before than after, in an order that keeps a consumer's tree whole.
 * The views may hold only some people; `directory` has all who are now above them.
 */
export function findChanges(before: View, after: View, directory: Directory): Changes {
  const old = membersIn(before);
  const next = membersIn(after);
  const changed = new Map([...next].filter(([key, member]) => !isSameMember(old.get(key), member)));
  const gone = new Map([...old].filter(([key]) => !next.has(key)));

  const managerNow = (key: PersonKey, sa: string) => directory.accounts.get(sa)?.members.get(key)?.manager;
  const managerBefore = (key: PersonKey, sa: string) =>
    gone.get(key)?.seats.find((seat) => seat.sa === sa)?.manager;
  const withSas = (key: PersonKey): Changed => ({
    key,
    sas: [...(old.get(key)?.seats ?? []), ...(next.get(key)?.seats ?? [])].map(({ sa }) => sa),
  });
  const hasMoved = ({ key }: Changed): boolean =>
    old.has(key) && old.get(key)?.seats[0]?.manager !== next.get(key)?.seats[0]?.manager;

  const present = fromTheTop(changed, managerNow).map(withSas);
  const leavers = fromTheTop(gone, managerBefore).reverse().map(withSas);
  return { present, leavers, movers: present.filter(hasMoved) };
}

function membersIn({ history, at }: View): Map<PersonKey, Member> {
  const members = new Map<PersonKey, Member>();
  for (const [sa, people] of history.members) {
    for (const [key, spans] of people) {
      const membership = spans.find((span) => covers(span, at))?.value;
      // The caretaker has no record.
      const record = history.people.get(key)?.find((span) => covers(span, at))?.value;
      if (!membership || !record) continue;
      const seats = members.get(key)?.seats ?? [];
      seats.push({ sa, ...membership });
      members.set(key, { record, seats: seats.sort(homeFirst) });
    }
  }
  return members;
}

function isSameMember(old: Member | undefined, next: Member): boolean {
  if (old?.seats.length !== next.seats.length) return false;
  const statusOf = ({ record }: Member, { suspended }: Seat) => (suspended ? "suspended" : record.status);
  const isSameSeat = (seat: Seat, other: Seat): boolean =>
    seat.sa === other.sa &&
    seat.home === other.home &&
    seat.manager === other.manager &&
    statusOf(old, seat) === statusOf(next, other);
  return (
    DETAILS.every((field) => old.record[field] === next.record[field]) &&
    old.seats.every((seat, index) => isSameSeat(seat, next.seats[index] as Seat))
  );
}

/** Each comes after all of the others who are above them in their home SA. */
function fromTheTop(
  members: Map<PersonKey, Member>,
  managerOf: (key: PersonKey, sa: string) => PersonKey | null | undefined,
): PersonKey[] {
  const ordered: PersonKey[] = [];
  const seen = new Set<PersonKey>();
  for (const [start, { seats }] of members) {
    const { sa } = seats[0] as Seat;
    const line: PersonKey[] = [];
    for (let key: PersonKey | null | undefined = start; key && !seen.has(key); key = managerOf(key, sa)) {
      seen.add(key);
      if (members.has(key)) line.push(key);
    }
    for (const key of line.reverse()) ordered.push(key);
  }
  return ordered;
}
