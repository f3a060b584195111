import { readTeamTree } from "../access/read-team.js";
import type { TeamTree } from "../access/team-tree.js";
import type { Fields } from "../config/operations.js";
import { refuse } from "../errors.js";
import { idsOf } from "../events/append.js";
import type { DataByType } from "../events/event.js";
import { type Card, readCard, requireCard } from "../people/cards.js";
import { addEntry, type EntryKind, endEntries, endExpiredEntries, findEntryEnd } from "../teams/manual.js";
import type { ListedMember } from "../teams/team-changes.js";
import { listTeamsByHand, listTeamsById, type StoredTeam } from "../teams/teams.js";
import { FOREVER } from "../time/instant.js";
import { labelOf } from "../wording.js";
import { type Member, requireStaying } from "./member.js";
import { inWords, periodOf } from "./period.js";
import type { Effect, Scene } from "./scene.js";
import { describeShift, teamEvent, teamOf } from "./teams.js";

type Removals = Required<Pick<Effect, "steps" | "events">>;

export async function addToTeam(scene: Scene, fields: Fields<"add_to_team">): Promise<Effect> {
  const team = await teamOf(scene, fields);
  const member = await requireStaying(scene, fields.worker, team.sa);
  const before = await readTeamTree(scene.view, team);
  const { to } = periodOf(scene, fields);
  if (
    before.rows.get(member.personId)?.isByHand &&
    to === (await findEntryEnd(scene.tx, team.id, member.personId))
  ) {
    return { steps: [], notes: [`${labelOf(member)} is a direct member of "${team.name}" already.`] };
  }

  // It may be an exclusion, or a membership that ended with an earlier employment.
  const ended = await endEntries(scene, team.id, member.personId, "byHand");
  await addEntry(scene, team.id, member.personId, "member", to);
  return {
    steps: [
      `Add ${labelOf(member)} to the team "${team.name}"${inWords(scene, { from: scene.tenant.now, to })}.`,
      ...(await shiftSince(scene, team, before)),
    ],
    changesGraph: to < FOREVER,
    events: [teamEvent(team, { ...changeOf(member, ended), added: [listed(member)] })],
  };
}

export async function removeFromTeam(scene: Scene, fields: Fields<"remove_from_team">): Promise<Effect> {
  const team = await teamOf(scene, fields);
  const person = await requireCard(scene.view, fields.worker);
  const before = await readTeamTree(scene.view, team);
  if (!before.rows.has(person.personId)) {
    refuse("not_a_member", `${labelOf(person)} is not in the team "${team.name}". Name one of its members.`);
  }

  const { steps, events } = await takeOutOfTeam(scene, team, [person], { before });
  return { steps: [`Remove ${labelOf(person)} from the team "${team.name}".`, ...steps], events };
}

/**
 * Someone who would stay in the team, through a feed or their reports, is excluded. With `excludeAll` everyone is,
 * so that no later change brings them back.
 */
export async function takeOutOfTeam(
  scene: Scene,
  team: StoredTeam,
  leavers: readonly Card[],
  { excludeAll = false, ...known }: { before?: TeamTree; excludeAll?: boolean },
): Promise<Removals> {
  const before = known.before ?? (await readTeamTree(scene.view, team));
  // People who were merged can be in a review twice.
  const distinct = new Map(leavers.map((person) => [person.personId, person]));
  const members = [...distinct.values()].filter(({ personId }) => !before.excluded.has(personId));
  const ended = new Map<Card, EntryKind[]>();
  for (const person of members) ended.set(person, await endEntries(scene, team.id, person.personId));

  const { rows } = await readTeamTree(scene.view, team);
  const excluded = new Set(members.filter(({ personId }) => excludeAll || rows.has(personId)));
  for (const { personId } of excluded) await addEntry(scene, team.id, personId, "excluded");
  const exclusion = "Keep them out, and stop the climb at them, until the exclusion is lifted.";
  return {
    steps: [...(excluded.size > 0 ? [exclusion] : []), ...(await shiftSince(scene, team, before))],
    events: [...ended].map(([person, kinds]) =>
      teamEvent(team, {
        ...changeOf(person, kinds),
        ...(excluded.has(person) && { excluded: [idsOf(person)] }),
      }),
    ),
  };
}

export async function liftExclusion(scene: Scene, fields: Fields<"lift_exclusion">): Promise<Effect> {
  const team = await teamOf(scene, fields);
  const person = await requireCard(scene.view, fields.worker);
  const before = await readTeamTree(scene.view, team);
  if (!before.excluded.has(person.personId)) {
    refuse("not_found", `${labelOf(person)} is not excluded from "${team.name}". Name somebody who is.`);
  }
  const ended = await endEntries(scene, team.id, person.personId);
  return {
    steps: [
      `Lift the exclusion of ${labelOf(person)} from "${team.name}".`,
      ...(await shiftSince(scene, team, before)),
    ],
    events: [teamEvent(team, changeOf(person, ended))],
  };
}

/** Someone who is removed from an SA does not get its teams back by being added again. */
export async function leaveTeams(scene: Scene, member: Member): Promise<Removals> {
  const teams = await listTeamsByHand(scene.tx, scene.tenant.id, member.personId);
  const left = teams.filter(({ saId }) => saId === member.sa.id);
  for (const team of left) await endEntries(scene, team.id, member.personId);
  return {
    steps: left.map(({ name }) => `Remove them from the team "${name}".`),
    events: left.map((team) => teamEvent(team, { removed: [listed(member)] })),
  };
}

/** Reads never wait for this. It tells of the memberships that have run out. */
export async function expireTeamMembers(scene: Scene): Promise<Removals> {
  const effect: Removals = { steps: [], events: [] };
  for (const { teamId, personId } of await endExpiredEntries(scene)) {
    const [team] = await listTeamsById(scene.tx, scene.tenant.id, [teamId]);
    // Its provider has deleted the group.
    if (!team) continue;
    // An approval keeps them in it.
    if ((await listTeamsByHand(scene.tx, scene.tenant.id, personId)).some(({ id }) => id === teamId))
      continue;
    const person = await readCard(scene.view, personId);
    effect.steps.push(`Remove ${labelOf(person)} from the team "${team.name}".`);
    effect.events.push(teamEvent(team, { removed: [listed(person)] }));
  }
  return effect;
}

export async function shiftSince(scene: Scene, team: StoredTeam, before: TeamTree): Promise<string[]> {
  return describeShift(scene, before, await readTeamTree(scene.view, team));
}

/** No provider lists them, so their UUID stands for a provider's id. */
export function listed({ personId, workerId }: Card): ListedMember {
  return { providerId: personId, workerId };
}

function changeOf(person: Card, ended: EntryKind[]): Partial<DataByType["team.changed"]> {
  return {
    ...(ended.includes("member") && { removed: [listed(person)] }),
    ...(ended.includes("excluded") && { lifted: [idsOf(person)] }),
  };
}
