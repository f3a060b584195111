import type { WorkerRecord } from "../../../mappings/record.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { type Card, readCards, readCardsOf } from "../../directory/people/cards.js";
import {
  countReports,
  findHead,
  findMemberships,
  listReports,
  type StoredMembership,
} from "../../directory/people/memberships.js";
import type { FiledFinding } from "../findings.js";
import { MOST_BRANCHES, type Sketch } from "../reports/sketch.js";

export interface Team {
  /** `waiting` counts everyone below, who are all out of the tree. `published` counts direct reports. */
  kind: "waiting" | "published";
  people: number;
  /** A few of the direct reports, each with their own count of the same kind. */
  branches: { person: Card; people: number }[];
}

export interface Figure {
  person: Card;
  /** As published. */
  manager: Card | null;
  team: Team;
}

/** The part of the tree that a finding is about. */
export interface Drawing {
  /** The first of those whom it names. In a loop each reports to the next. */
  named: Figure[];
  /** Only beside a rival. */
  head: Figure | null;
}

const MOST_DRAWN = 4;

/** `recordOf` gives the row of the person at that place among the finding's. */
export async function drawFinding(
  view: AsOf,
  finding: FiledFinding,
  recordOf: (index: number) => WorkerRecord | undefined,
): Promise<Drawing> {
  // Where there are more, one place is left to say so.
  const keys = finding.workers.slice(0, finding.workers.length > MOST_DRAWN ? MOST_DRAWN - 1 : MOST_DRAWN);
  const cards = await readCardsOf(view, keys);
  const ids = [...cards.values()].map(({ personId }) => personId);
  const memberships = await findMemberships(view, ids, finding.sa);

  const named: Figure[] = [];
  for (const [index, key] of keys.entries()) {
    const [card, record] = [cards.get(key), recordOf(index)];
    if (!card) continue;
    const person = {
      ...card,
      name: card.name ?? record?.name ?? null,
      title: card.title ?? record?.title ?? null,
    };
    named.push(await figureOf(view, person, memberships.get(card.personId), finding.sketches?.[key]));
  }
  return { named, head: finding.code === "multiple_roots" ? await drawHead(view, finding.sa) : null };
}

async function drawHead(view: AsOf, sa: string | undefined): Promise<Figure | null> {
  const membership = await findHead(view, sa);
  const [card] = membership ? (await readCards(view, [membership.personId])).values() : [];
  return card ? figureOf(view, card, membership) : null;
}

async function figureOf(
  view: AsOf,
  person: Card,
  membership?: StoredMembership,
  sketch?: Sketch,
): Promise<Figure> {
  const [manager = null] = membership?.managerId
    ? (await readCards(view, [membership.managerId])).values()
    : [];
  const team =
    membership && !sketch?.people ? await publishedTeam(view, membership) : await waitingTeam(view, sketch);
  return { person, manager, team };
}

async function publishedTeam(view: AsOf, membership: StoredMembership): Promise<Team> {
  const reports = await listReports(view, membership, { limit: MOST_BRANCHES });
  const ids = reports.map(({ personId }) => personId);
  const cards = await readCards(view, ids);
  const counts = await countReports(view, [membership, ...reports]);
  const branches = ids.map((id) => ({ person: cards.get(id) as Card, people: counts.get(id) ?? 0 }));
  return { kind: "published", people: counts.get(membership.personId) ?? 0, branches };
}

async function waitingTeam(view: AsOf, sketch: Sketch = { people: 0, branches: [] }): Promise<Team> {
  const cards = await readCardsOf(
    view,
    sketch.branches.map(([key]) => key),
  );
  const branches = sketch.branches.flatMap(([key, people]) => {
    const person = cards.get(key);
    return person ? { person, people } : [];
  });
  return { kind: "waiting", people: sketch.people, branches };
}
