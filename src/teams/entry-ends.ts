import { selectTuples } from "../db/database.js";
import { inForce, timestampOf } from "../db/instants.js";
import { teamTimeOf, type Viewpoint } from "../people/viewpoint.js";
import { requireTeam } from "./teams.js";

/** When each membership that was added by hand with an end runs out, by the person's UUID. */
export async function readEntryEnds(view: Viewpoint, name: string): Promise<Map<string, Date>> {
  const at = teamTimeOf(view);
  const team = await requireTeam(view.tx, view.tenantId, name, at);
  const ends = await selectTuples<[string, Date]>(
    view.tx,
    `select person_of(person_id), valid_to
     from team_entries as entry
     where team_id = $1 and kind = 'member' and valid_to > $2 and ${inForce("entry")}`,
    [team.id, timestampOf(at)],
  );
  return new Map(ends);
}
