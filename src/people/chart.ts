import { requireAccount } from "../accounts/names.js";
import { type Hold, listHoldsOn } from "../quarantine/queue.js";
import { type Card, type NameKey, readCards } from "./cards.js";
import { countReports, findHead, findSeats, listChain, listReports, type Seat } from "./seats.js";
import { findPerson, type Viewpoint } from "./viewpoint.js";

export interface ChartNode extends Card {
  /** How many report to them directly. */
  reports: number;
  /** The findings that hold their link or their record now. Findings have no history. */
  heldBy: Hold[];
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

const LONGEST_CHAIN = 50;

export async function readChain(view: Viewpoint, place: Place): Promise<Chain> {
  const seat = await findSeat(view, place);
  const seats = seat ? await listChain(view, seat, LONGEST_CHAIN) : [];
  return { sa: seat?.sa ?? null, chain: await nodesOf(view, seats), isCut: Boolean(seats[0]?.managerId) };
}

export async function readReports(
  view: Viewpoint,
  place: Place,
  page: { limit: number; after?: NameKey },
): Promise<ChartNode[]> {
  const seat = await findSeat(view, place);
  return seat ? nodesOf(view, await listReports(view, seat, page)) : [];
}

async function findSeat(view: Viewpoint, { person, sa }: Place): Promise<Seat | undefined> {
  if (sa !== undefined) await requireAccount(view.tx, view.tenantId, sa);
  if (person === undefined) return findHead(view, sa);
  const { id } = await findPerson(view, person);
  const seat = (await findSeats(view, [id], sa)).get(id);
  return sa === undefined || seat?.sa === sa ? seat : undefined;
}

async function nodesOf(view: Viewpoint, seats: Seat[]): Promise<ChartNode[]> {
  const cards = await readCards(
    view,
    seats.map(({ personId }) => personId),
  );
  const reports = await countReports(view, seats);
  const refs = [...cards.values()].map(({ ref }) => ref);
  const holds = await listHoldsOn(view.tx, view.tenantId, refs);
  return seats.map(({ personId, suspended }) => {
    const card = cards.get(personId) as Card;
    const status = suspended ? "suspended" : card.status;
    return { ...card, status, reports: reports.get(personId) ?? 0, heldBy: holds.get(card.ref) ?? [] };
  });
}
