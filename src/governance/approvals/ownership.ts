import { readGraph, readRecord } from "../../directory/graph/read.js";
import type { GraphRecord } from "../../directory/graph/record.js";
import { textIn } from "../../directory/graph/record.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { teamTimeOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { readCards } from "../../directory/people/cards.js";
import type { Team } from "../../directory/teams/teams.js";
import { listTeamsWith } from "../../directory/teams/teams.js";
import { ownerOf, Router } from "./router.js";

export interface Ownership {
  team: Pick<Team, "id" | "name" | "source" | "sa">;
  purpose: string | null;
  /** The team's own, or else that of the nearest team above it. */
  owner: Card | null;
  /** Who is asked if the owner cannot be: the team's alternate, or else the owner's, or else the next above. */
  alternate: Card | null;
  /** Whichever of the two is to be asked now. */
  contact: Card | null;
}

/** One for each team that has the resource. */
export async function readOwnership(view: AsOf, resource: string): Promise<Ownership[]> {
  const router = new Router(view);
  const owned: Ownership[] = [];
  for (const { id, name, source, sa } of await listTeamsWith(
    view.tx,
    view.tenantId,
    resource,
    teamTimeOf(view),
  )) {
    const chain = await readTeamChain(view, String(id));
    const keeper = ownerOf(chain.find((team) => textIn(team, "owner")));
    const alternateId =
      keeper.id &&
      (await findAlternate(router, keeper.id, textIn(chain[0], "alternate") ?? keeper.alternateId));
    const cards = await readCards(
      view,
      [keeper.id, alternateId].flatMap((one) => one || []),
    );
    const [owner = null, alternate = null] = [cards.get(keeper.id ?? ""), cards.get(alternateId ?? "")];
    owned.push({
      team: { id, name, source, sa },
      purpose: textIn(chain[0], "purpose") ?? null,
      owner,
      alternate,
      contact: owner?.status === "active" ? owner : alternate,
    });
  }
  return owned;
}

async function findAlternate(
  router: Router,
  ownerId: string,
  ofTeam: string | undefined,
): Promise<string | null> {
  const [own] = await readGraph(router.view, "alternate", { subjects: [ownerId] });
  const named = [ofTeam, textIn(own, "alternate")].flatMap((id) => (id && id !== ownerId ? id : []));
  return (
    (await router.firstAtHand(named)) ??
    (await router.route(ownerId, await router.managerOf(ownerId))).approverId
  );
}

async function readTeamChain(view: AsOf, teamId: string): Promise<GraphRecord[]> {
  const chain = new Map<string, GraphRecord>();
  for (let id: string | undefined = teamId; id && !chain.has(id); id = textIn(chain.get(id), "parent")) {
    const team = await readRecord(view, { type: "team", subject: id, object: "" });
    if (team) chain.set(id, team);
  }
  return [...chain.values()];
}
