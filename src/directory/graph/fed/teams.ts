import { selectTuples } from "../../../platform/db/database.js";
import { inForce, timestampOf } from "../../../platform/db/instants.js";
import { groupBy } from "../../../platform/lists.js";
import { DAWN, FOREVER } from "../../../platform/time/instant.js";
import type { AsOf } from "../../people/as-of.js";
import { teamTimeOf } from "../../people/as-of.js";
import type { StoredTeam } from "../../teams/teams.js";
import { listStoredTeams, listTeamsById } from "../../teams/teams.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { pathOf } from "./org-units.js";

/** A department belongs to the org unit of its name. A group is nested as its provider says, or else as its path does. */
export async function readFedTeams(view: AsOf, { subjects }: RecordFilter): Promise<GraphRecord[]> {
  const { tx, tenantId } = view;
  const at = teamTimeOf(view);
  const teams = await (subjects
    ? listTeamsById(tx, tenantId, subjects.map(Number), at)
    : listStoredTeams(tx, tenantId, at));
  const groups = teams.filter(({ kind }) => kind === "group");
  const nestings = groupBy(await readNestings(view, groups), ([child]) => child);
  return teams.map(({ id, name, kind, source, ownerId }) => {
    const parent = nestings.get(String(id))?.[0]?.[1];
    const attributes = {
      name,
      ...(ownerId && { owner: ownerId }),
      ...(parent && { parent }),
      ...(kind === "department" && { orgUnit: name }),
    };
    return {
      type: "team",
      subject: String(id),
      object: "",
      attributes,
      source,
      capturedAt: null,
      from: DAWN,
      to: FOREVER,
    };
  });
}

/** Every team that each of these groups is in, since a provider may list one in several. */
export async function readNestings(
  view: AsOf,
  groups: readonly StoredTeam[],
): Promise<[child: string, parent: string][]> {
  if (groups.length === 0) return [];
  return selectTuples(
    view.tx,
    `with child as (
       select teams.id, source_id, provider_id, given.outer_name
       from unnest($1::integer[], $3::text[]) as given (id, outer_name)
       join teams using (id)
     )
     select child::text, parent::text
     from (
       select child.id, listed.team_id, 1
       from child
       join team_members as listed on listed.provider_id = child.provider_id and ${inForce("listed")}
       join teams as parent on parent.id = listed.team_id and parent.source_id = child.source_id
       union all
       select child.id, called.team_id, 2
       from child
       join team_names as called on called.name = child.outer_name and ${inForce("called")}
       join teams as parent on parent.id = called.team_id and parent.source_id = child.source_id
     ) as nesting (child, parent, rank)
     order by rank, nesting.parent`,
    [
      groups.map(({ id }) => id),
      timestampOf(teamTimeOf(view)),
      groups.map(({ name }) => pathOf(name).at(-2)?.code),
    ],
  );
}
