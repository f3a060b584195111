import { type Queryable, selectAll } from "../db/database.js";
import { InputError, NotFoundError } from "../errors.js";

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

export function listTeams(db: Queryable, tenantId: number): Promise<Team[]> {
  return selectAll<Team>(
    db,
    `select t.id, t.name, s.name as source,
            array(
              select nested.name
              from team_members m
              join teams nested on nested.source_id = t.source_id and nested.provider_id = m.provider_id
              where m.team_id = t.id and m.recorded_to is null
              order by nested.name
            ) as teams
     from teams t
     join sources s on s.id = t.source_id
     where s.tenant_id = $1 and t.deleted_at is null
     order by t.name, s.name`,
    [tenantId],
  );
}

/** As the provider lists them, whether or not they have access. `source:name` tells two teams apart. */
export async function readTeamMembers(db: Queryable, tenantId: number, name: string): Promise<TeamMember[]> {
  const teams = await listTeams(db, tenantId);
  const [team, rival] = teams.filter((one) => one.name === name || `${one.source}:${one.name}` === name);
  if (!team) throw new NotFoundError(`This tenant has no team "${name}". \`orgline team list\` lists them.`);
  if (rival) throw new InputError(`Several sources have a team "${name}". Write "${team.source}:${name}".`);
  return selectAll<TeamMember>(
    db,
    `select distinct p.worker_id as "workerId", 'direct' as kind, null as via
     from teams t
     join team_members m on m.team_id = t.id and m.recorded_to is null
     join provider_ids p on p.source_id = t.source_id and p.provider_id = m.provider_id
     where t.id = $1
     order by p.worker_id`,
    [team.id],
  );
}
