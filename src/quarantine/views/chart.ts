import { requireAccount } from "../../directory/accounts/names.js";
import { type AsOf, findPerson } from "../../directory/people/as-of.js";
import { type Card, type NameKey, readCards } from "../../directory/people/cards.js";
import {
  countReports,
  findHead,
  findMembership,
  LONGEST_CHAIN,
  listChain,
  listReports,
  type StoredMembership,
} from "../../directory/people/memberships.js";
import { formatId } from "../../platform/ids.js";
import { listErrorsNaming, type Naming } from "../queue.js";
import { holdsMember } from "./standing.js";

export interface ChartNode extends Card {
  /** How many report to them directly. */
  reports: number;
  /** The findings that hold their link or their record now. Findings have no history. */
  heldBy: { id: string; code: Naming["code"] }[];
}

export interface Chain {
  /** Null if there is nobody to show. */
  sa: string | null;
  /** From the top down. Empty for someone who is no member, and for an SA with no head. */
  chain: ChartNode[];
  /** The first of them is not the head. */
  isCut: boolean;
}

export interface Place {
  /** A worker id, or `source:id`. The default is the head. */
  person?: string;
  /** The default is where the person is at home. */
  sa?: string;
}

export async function readChain(view: AsOf, place: Place): Promise<Chain> {
  const membership = await membershipAt(view, place);
  const memberships = membership ? await listChain(view, membership, LONGEST_CHAIN) : [];
  return {
    sa: membership?.sa ?? null,
    chain: await nodesOf(view, memberships),
    isCut: Boolean(memberships[0]?.managerId),
  };
}

export async function readReports(
  view: AsOf,
  place: Place,
  page: { limit: number; after?: NameKey; among?: ReadonlySet<string> },
): Promise<ChartNode[]> {
  const membership = await membershipAt(view, place);
  return membership ? nodesOf(view, await listReports(view, membership, page)) : [];
}

async function membershipAt(view: AsOf, { person, sa }: Place): Promise<StoredMembership | undefined> {
  if (sa !== undefined) await requireAccount(view.tx, view.tenantId, sa);
  if (person === undefined) return findHead(view, sa);
  return findMembership(view, (await findPerson(view, person)).id, sa);
}

async function nodesOf(view: AsOf, memberships: StoredMembership[]): Promise<ChartNode[]> {
  const ids = new Set(memberships.flatMap(({ personId, managerId }) => [personId, managerId ?? personId]));
  const cards = await readCards(view, [...ids]);
  const reports = await countReports(view, memberships);
  const refs = [...cards.values()].map(({ ref }) => ref);
  const errors = await listErrorsNaming(view.tx, view.tenantId, refs);
  return memberships.map(({ personId, managerId, suspended }) => {
    const card = cards.get(personId) as Card;
    const heldBy = errors
      .filter((error) => holdsMember(error, card.ref, cards.get(managerId ?? "")?.ref))
      .map(({ number, code }) => ({ id: formatId("finding", number), code }));
    return {
      ...card,
      status: suspended ? "suspended" : card.status,
      reports: reports.get(personId) ?? 0,
      heldBy,
    };
  });
}
