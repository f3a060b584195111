import { requireAccount } from "../../directory/accounts/names.js";
import { type Card, type NameKey, readCards } from "../../directory/people/cards.js";
import {
  countReports,
  findHead,
  findSeat,
  LONGEST_CHAIN,
  listChain,
  listReports,
  type Seat,
} from "../../directory/people/seats.js";
import { findPerson, type Viewpoint } from "../../directory/people/viewpoint.js";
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

export async function readChain(view: Viewpoint, place: Place): Promise<Chain> {
  const seat = await seatAt(view, place);
  const seats = seat ? await listChain(view, seat, LONGEST_CHAIN) : [];
  return { sa: seat?.sa ?? null, chain: await nodesOf(view, seats), isCut: Boolean(seats[0]?.managerId) };
}

export async function readReports(
  view: Viewpoint,
  place: Place,
  page: { limit: number; after?: NameKey; among?: ReadonlySet<string> },
): Promise<ChartNode[]> {
  const seat = await seatAt(view, place);
  return seat ? nodesOf(view, await listReports(view, seat, page)) : [];
}

async function seatAt(view: Viewpoint, { person, sa }: Place): Promise<Seat | undefined> {
  if (sa !== undefined) await requireAccount(view.tx, view.tenantId, sa);
  if (person === undefined) return findHead(view, sa);
  return findSeat(view, (await findPerson(view, person)).id, sa);
}

async function nodesOf(view: Viewpoint, seats: Seat[]): Promise<ChartNode[]> {
  const ids = new Set(seats.flatMap(({ personId, managerId }) => [personId, managerId ?? personId]));
  const cards = await readCards(view, [...ids]);
  const reports = await countReports(view, seats);
  const refs = [...cards.values()].map(({ ref }) => ref);
  const errors = await listErrorsNaming(view.tx, view.tenantId, refs);
  return seats.map(({ personId, managerId, suspended }) => {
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
