import { type Queryable, selectAll } from "../db/database.js";
import { timestampOf } from "../db/instants.js";
import { InputError, NotFoundError } from "../errors.js";
import { FOREVER, type Instant } from "../time/instant.js";

export interface Team {
  id: number;
  name: string;
  source: string;
  /** The names of the teams that are nested in it. */
  teams: string[];
}

export interface TeamMember {
  workerId: string;
  kind: "direct";
  via: null;
}

/** The rows of a table that were in force at `$2`, in a form that its partial indexes serve. */
function inForce(table: string): string {
  return `${table}.recorded_from <= $2 and (${table}.recorded_to is null or ${table}.recorded_to > $2)`;
}

/** As they were published at an instant, or else as they are. */
export function listTeams(db: Queryable, tenantId: number, at: Instant = FOREVER): Promise<Team[]> {
  return selectAll<Team>(
    db,
    `select t.id, own.name, s.name as source,
            array(
              select called.name
              from team_members m
              join teams nested on nested.source_id = t.source_id and nested.provider_id = m.provider_id
              join team_names called on called.team_id = nested.id and ${inForce("called")}
              where m.team_id = t.id and ${inForce("m")}
              order by called.name
            ) as teams
     from teams t
     join team_names own on own.team_id = t.id and ${inForce("own")}
     join sources s on s.id = t.source_id
     where s.tenant_id = $1
     order by own.name collate "C", s.name collate "C", t.id`,
    [tenantId, timestampOf(at)],
  );
}

/** As the provider lists them, whether or not they have access. `source:name` tells two teams apart. */
export async function readTeamMembers(
  db: Queryable,
  tenantId: number,
  name: string,
  at: Instant = FOREVER,
): Promise<TeamMember[]> {
  const teams = await listTeams(db, tenantId, at);
  const [team, rival] = teams.filter((one) => one.name === name || `${one.source}:${one.name}` === name);
  if (!team) throw new NotFoundError(`This tenant has no team "${name}". \`orgline team list\` lists them.`);
  if (rival) throw new InputError(`Several sources have a team "${name}". Write "${team.source}:${name}".`);
  return selectAll<TeamMember>(
    db,
    `select distinct p.worker_id collate "C" as "workerId", 'direct' as kind, null as via
     from teams t
     join team_members m on m.team_id = t.id and ${inForce("m")}
     join provider_ids p on p.source_id = t.source_id and p.provider_id = m.provider_id
     where t.id = $1
     order by "workerId"`,
    [team.id, timestampOf(at)],
  );
}
