import type { MemberChange, ResourceEntry } from "../../connectors/scim/journal.js";
import { selectOne, type Transaction } from "../db/database.js";

interface Publication {
  tx: Transaction;
  sourceId: number;
  at: Date;
}

/** Makes teams of the groups among the entries, in the order in which they came. */
export async function publishGroups(publication: Publication, entries: ResourceEntry[]): Promise<void> {
  const { tx, sourceId, at } = publication;
  for (const { id, resource, deleted, members } of entries.filter(({ type }) => type === "Group")) {
    const team = await selectOne<{ id: number }>(
      tx,
      `insert into teams (source_id, provider_id, name, deleted_at)
       values ($1, $2, $3, $4)
       on conflict (source_id, provider_id) do update
       set name = excluded.name, deleted_at = excluded.deleted_at
       returning id`,
      [sourceId, id, resource.displayName ?? id, deleted ? at : null],
    );
    await recordName(publication, team.id);
    const change = deleted ? { cleared: true, added: [], removed: [] } : members;
    if (change) await changeMembers(publication, team.id, change);
  }

  await tx.query(
    `update team_members
     set recorded_to = $3
     where provider_id = any ($2) and recorded_to is null
       and team_id in (select id from teams where source_id = $1)`,
    [sourceId, entries.filter(({ deleted }) => deleted).map(({ id }) => id), at],
  );
}

/** Brings the history of a team's name to what its row now says. */
async function recordName({ tx, at }: Publication, teamId: number): Promise<void> {
  await tx.query(
    `update team_names n
     set recorded_to = $2
     from teams t
     where t.id = $1 and n.team_id = $1 and n.recorded_to is null
       and (t.deleted_at is not null or t.name <> n.name)`,
    [teamId, at],
  );
  await tx.query(
    `insert into team_names (team_id, name, recorded_from)
     select id, name, $2
     from teams
     where id = $1 and deleted_at is null
       and not exists (select from team_names where team_id = $1 and recorded_to is null)`,
    [teamId, at],
  );
}

async function changeMembers({ tx, at }: Publication, teamId: number, change: MemberChange): Promise<void> {
  const leaving = change.cleared ? "not in (select unnest($2::text[]))" : "= any ($2)";
  await tx.query(
    `update team_members
     set recorded_to = $3
     where team_id = $1 and recorded_to is null and provider_id ${leaving}`,
    [teamId, change.cleared ? change.added : change.removed, at],
  );
  await tx.query(
    `insert into team_members (team_id, provider_id, recorded_from)
     select $1, unnest($2::text[]), $3
     on conflict do nothing`,
    [teamId, change.added, at],
  );
}
