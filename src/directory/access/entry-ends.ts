import { selectTuples } from "../../platform/db/database.js";
import { inForce, timestampOf } from "../../platform/db/instants.js";
import { type AsOf, teamTimeOf } from "../people/as-of.js";
import { requireTeam } from "../teams/teams.js";

/** When each membership that was added by hand with an end runs out, by UUID. An approval has no end, and outlasts it. */
export async function readEntryEnds(view: AsOf, name: string): Promise<Map<string, Date>> {
  const at = teamTimeOf(view);
  const team = await requireTeam(view.tx, view.tenantId, name, at);
  const ends = await selectTuples<[string, Date]>(
    view.tx,
    `select person_of(person_id), max(valid_to)
     from team_entries as entry
     where team_id = $1 and kind = 'member' and coalesce(valid_to, 'infinity') > $2 and ${inForce("entry")}
       and not has_left_since($3, person_id, recorded_from, $2, $4)
     group by 1
     having every(valid_to is not null)`,
    [team.id, timestampOf(at), view.tenantId, timestampOf(view.recorded)],
  );
  return new Map(ends);
}
