import { selectAll, selectTuples, type Transaction } from "../../platform/db/database.js";

/** A user, or a group that is nested in the team. */
export interface ListedMember {
  providerId: string;
  /** Null for a group, and for a user who has not been read yet. */
  workerId: string | null;
}

export interface TeamChange {
  teamId: number;
  source: string;
  providerId: string;
  /** Null while there is no such team. */
  before: { name: string } | null;
  after: { name: string } | null;
  /** A member whose worker id has changed is in both. */
  removed: ListedMember[];
  added: ListedMember[];
}

type Move = "joined" | "left" | "renamed";
type GroupMember = [teamId: number, providerId: string];
type NamedTeam = Pick<TeamChange, "teamId" | "source" | "providerId"> & { name: string | null };

/** What one publication does to a source's teams, less what it undoes again. */
export class TeamChanges {
  readonly #formerNames = new Map<number, string | null>();
  readonly #moves = new Map<number, Map<string, Move>>();

  noteName(teamId: number, formerName: string | null): void {
    if (!this.#formerNames.has(teamId)) this.#formerNames.set(teamId, formerName);
  }

  noteMembers(memberships: GroupMember[], move: "joined" | "left"): void {
    for (const [teamId, providerId] of memberships) {
      const moves = this.#movesIn(teamId);
      if (!moves.delete(providerId)) moves.set(providerId, move);
    }
  }

  /** Call it once, after all writes. */
  async describe(tx: Transaction, sourceId: number): Promise<TeamChange[]> {
    const formerIds = await takeRenamed(tx, sourceId);
    for (const [teamId, providerId] of await loadMemberships(tx, sourceId, [...formerIds.keys()])) {
      const moves = this.#movesIn(teamId);
      if (!moves.has(providerId)) moves.set(providerId, "renamed");
    }
    const teamIds = [...this.#formerNames.keys(), ...this.#moves.keys()];
    if (teamIds.length === 0) return [];

    const movers = [...this.#moves.values()].flatMap((moves) => [...moves.keys()]);
    const workerIds = await loadWorkerIds(tx, sourceId, movers);
    const asNow = (providerId: string) => ({ providerId, workerId: workerIds.get(providerId) ?? null });
    const asBefore = (providerId: string) => {
      const workerId = formerIds.get(providerId);
      return workerId === undefined ? asNow(providerId) : { providerId, workerId };
    };

    return (await loadTeams(tx, teamIds)).flatMap(({ name, ...team }) => {
      const formerName = this.#formerNames.has(team.teamId) ? this.#formerNames.get(team.teamId) : name;
      const moves = [...this.#movesIn(team.teamId)];
      if (formerName === name && moves.length === 0) return [];
      return {
        ...team,
        before: typeof formerName === "string" ? { name: formerName } : null,
        after: name === null ? null : { name },
        removed: moves.filter(([, move]) => move !== "joined").map(([id]) => asBefore(id)),
        added: moves.filter(([, move]) => move !== "left").map(([id]) => asNow(id)),
      };
    });
  }

  #movesIn(teamId: number): Map<string, Move> {
    const moves = this.#moves.get(teamId) ?? new Map();
    this.#moves.set(teamId, moves);
    return moves;
  }
}

async function takeRenamed(tx: Transaction, sourceId: number): Promise<Map<string, string | null>> {
  const sql = "delete from renamed_members where source_id = $1 returning provider_id, former_id";
  return new Map(await selectTuples<[string, string | null]>(tx, sql, [sourceId]));
}

async function loadMemberships(
  tx: Transaction,
  sourceId: number,
  providerIds: string[],
): Promise<GroupMember[]> {
  if (providerIds.length === 0) return [];
  return selectTuples<GroupMember>(
    tx,
    `select team_id, provider_id
     from team_members
     where provider_id = any ($2) and recorded_to is null
       and team_id in (select id from teams where source_id = $1)`,
    [sourceId, providerIds],
  );
}

async function loadWorkerIds(tx: Transaction, sourceId: number, ids: string[]): Promise<Map<string, string>> {
  const sql =
    "select provider_id, worker_id from provider_ids where source_id = $1 and provider_id = any ($2)";
  return new Map(await selectTuples<[string, string]>(tx, sql, [sourceId, ids]));
}

function loadTeams(tx: Transaction, ids: number[]): Promise<NamedTeam[]> {
  return selectAll<NamedTeam>(
    tx,
    `select t.id as "teamId", s.name as source, t.provider_id as "providerId",
            case when t.deleted_at is null then t.name end as name
     from teams t
     join sources s on s.id = t.source_id
     where t.id = any ($1)
     order by t.id`,
    [ids],
  );
}
