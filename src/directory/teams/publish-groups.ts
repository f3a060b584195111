import { cleanCell } from "../../../connectors/file/clean-cell.js";
import type { MemberChange, ResourceEntry } from "../../../connectors/scim/journal.js";
import { selectAll, selectOne, selectTuples, type Transaction } from "../../platform/db/database.js";
import type { TeamChanges } from "./team-changes.js";

interface Publication {
  tx: Transaction;
  sourceId: number;
  at: Date;
  changes: TeamChanges;
}

/** Makes teams of the groups among the entries, in the order in which they came. */
export async function publishGroups(publication: Publication, entries: ResourceEntry[]): Promise<void> {
  const { tx, sourceId, at, changes } = publication;
  for (const { id, resource, deleted, members } of entries.filter(({ type }) => type === "Group")) {
    const team = await selectOne<{ id: number; formerName: string | null }>(
      tx,
      `with former as (
         select name from teams where source_id = $1 and provider_id = $2 and deleted_at is null
       )
       insert into teams (source_id, provider_id, name, deleted_at)
       values ($1, $2, $3, $4)
       on conflict (source_id, provider_id) do update
       set name = excluded.name, deleted_at = excluded.deleted_at
       returning id, (select name from former) as "formerName"`,
      [sourceId, id, cleanCell(String(resource.displayName ?? "")) || cleanCell(id), deleted ? at : null],
    );
    changes.noteName(team.id, team.formerName);
    await recordName(publication, team.id);
    const change = deleted ? { cleared: true, added: [], removed: [] } : members;
    if (change) await changeMembers(publication, team.id, change);
  }

  const left = await selectTuples<[number, string]>(
    tx,
    `update team_members
     set recorded_to = $3
     where provider_id = any ($2) and recorded_to is null
       and team_id in (select id from teams where source_id = $1)
     returning team_id, provider_id`,
    [sourceId, entries.filter(({ deleted }) => deleted).map(({ id }) => id), at],
  );
  changes.noteMembers(left, "left");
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

async function changeMembers(
  { tx, at, changes }: Publication,
  teamId: number,
  change: MemberChange,
): Promise<void> {
  const leaving = change.cleared ? "not in (select unnest($2::text[]))" : "= any ($2)";
  const left = await selectTuples<[number, string]>(
    tx,
    `update team_members
     set recorded_to = $3
     where team_id = $1 and recorded_to is null and provider_id ${leaving}
     returning team_id, provider_id`,
    [teamId, change.cleared ? change.added : change.removed, at],
  );
  changes.noteMembers(left, "left");
  const joined = await selectTuples<[number, string]>(
    tx,
    `insert into team_members (team_id, provider_id, recorded_from)
     select $1, unnest($2::text[]), $3
     on conflict do nothing
     returning team_id, provider_id`,
    [teamId, change.added, at],
  );
  changes.noteMembers(joined, "joined");
}

/** Whether any of these, once published, may have made, ended, renamed or nested a team. Most only move users. */
export async function bearsOnNesting(
  tx: Transaction,
  sourceId: number,
  entries: ResourceEntry[],
): Promise<boolean> {
  const groups = entries.filter(({ type }) => type === "Group");
  if (groups.length === 0) return false;
  if (groups.some(({ deleted, members }) => deleted || !members || members.cleared)) return true;
  const moved = groups.flatMap(({ members }) => [...(members?.added ?? []), ...(members?.removed ?? [])]);
  const sql = "select from teams where source_id = $1 and provider_id = any ($2) limit 1";
  return moved.length === 0 || (await selectAll(tx, sql, [sourceId, moved])).length > 0;
}
