import { SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import { selectColumn } from "../../platform/db/database.js";
import { inForce, timestampOf } from "../../platform/db/instants.js";
import type { AsOf } from "../people/as-of.js";
import { isSeen, teamTimeOf, timesOf } from "../people/as-of.js";
import type { StoredTeam } from "../teams/teams.js";
import { directMembers, IS_EXCLUSION, listExcluded, TEAM_VALUES, teamValues } from "./direct.js";

/** The ids of the teams of which a person is a direct member, at any as-of time. */
export function listDirectTeams(view: AsOf, personId: string): Promise<number[]> {
  const entries = "select team_id from team_entries as entry where person_id = any (aliases_of($4))";
  return selectColumn<number>(
    view.tx,
    `${entries} and kind = 'member' and ${inForce("entry", "$5")}
       and coalesce(valid_to, 'infinity') > $1 and not has_left_since($3, person_id, recorded_from, $1, $2)
     union
     select teams.id
     from persons
     join provider_ids as account
       on account.source_id = persons.source_id and account.worker_id = persons.worker_id collate "default"
     join team_members as listed on listed.provider_id = account.provider_id and ${inForce("listed", "$5")}
     join teams on teams.id = listed.team_id and teams.source_id = persons.source_id
     where persons.id = any (aliases_of($4))
     union
     select teams.id
     from person_versions as version
     join sources on sources.tenant_id = $3 and sources.name = '${SYSTEM_SOURCE}'
     join teams on teams.source_id = sources.id and teams.provider_id = version.department
     where version.tenant_id = $3 and person_id = $4 and ${isSeen("version")}
     except
     ${entries} and ${IS_EXCLUSION}
     order by 1`,
    [...timesOf(view), view.tenantId, personId, timestampOf(teamTimeOf(view))],
  );
}

/** Their UUIDs, less those who are excluded. Leavers are among them. */
export async function listDirectMembers(view: AsOf, team: StoredTeam): Promise<string[]> {
  const excluded = new Set(await listExcluded(view, team));
  const members = await selectColumn<string>(
    view.tx,
    `with ${TEAM_VALUES}
     select coalesce(joined.person_id, alias_id)
     from (${directMembers(team)}) as direct
     left join joined_persons as joined using (alias_id)`,
    teamValues(view, team),
  );
  return members.filter((id) => !excluded.has(id));
}
