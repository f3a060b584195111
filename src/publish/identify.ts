import { addIdentityLinks, endIdentityLinks, loadIdentityLinks } from "../directory/claims/identity-store.js";
import { Roll } from "../directory/claims/roll.js";
import { Identities, type IdentityLink } from "../engine/identity/identities.js";
import type { PersonKey } from "../engine/verify/directory.js";
import type { DecisionRun } from "../ingest/runs/runs.js";
import { InputError } from "../platform/errors.js";
import { groupBy } from "../platform/lists.js";
import { FOREVER } from "../platform/time/instant.js";
import { claimSetOf, loadState, type TenantState } from "../quarantine/tenant-state.js";
import { type Outcome, publishAndReport } from "./outcome.js";
import { planRun, type Session } from "./plan.js";

// Decisions on who is who. They hold for all of valid time; what was believed before can still be read.

/** Makes one person of these workers. Of ids in one source, they go by the first. */
export async function mergePeople(session: Session, run: DecisionRun, workers: string[]): Promise<Outcome> {
  const { tx, tenant } = session;
  const { state, aliases } = await findAliases(session, workers);
  const { identities } = state.entries;
  const [first = "", ...others] = new Set(aliases.map((alias) => identities.personOf(alias)));
  if (others.length === 0) throw new InputError("They are one person already. Nothing was changed.");

  const among = aliases.flatMap((alias) => identities.aliasesOf(alias));
  await endIdentityLinks(tx, tenant.id, { kind: "distinct", among }, tenant.recordedAt.getTime());
  return regroup(
    session,
    run,
    state,
    others.map((other) => manualLink("same", first, other)),
  );
}

/** Marks these workers as different people. If they were one, the first keeps the aliases that are not named. */
export async function tellApart(session: Session, run: DecisionRun, workers: string[]): Promise<Outcome> {
  const { tx, tenant } = session;
  const { state, aliases } = await findAliases(session, workers);
  if (new Set(aliases).size < aliases.length) {
    throw new InputError("One id is named twice. Where two sources share it, write each as source:id.");
  }
  const { identities } = state.entries;
  const links = aliases.flatMap((alias, index) =>
    aliases.slice(index + 1).map((other) => manualLink("distinct", alias, other)),
  );

  for (const [keeper, another] of groupBy(aliases, (alias) => identities.personOf(alias)).values()) {
    if (!keeper || !another) continue;
    const among = identities.aliasesOf(keeper);
    await endIdentityLinks(tx, tenant.id, { kind: "same", among }, tenant.recordedAt.getTime());
    links.push(
      ...among.filter((alias) => !aliases.includes(alias)).map((alias) => manualLink("same", keeper, alias)),
    );
  }
  return regroup(session, run, state, links);
}

function manualLink(kind: IdentityLink["kind"], alias: PersonKey, other: PersonKey): IdentityLink {
  return { kind, alias, other, basis: "manual" };
}

async function findAliases(
  { tx, tenant }: Session,
  workers: string[],
): Promise<{ state: TenantState; aliases: PersonKey[] }> {
  const state = await loadState(tx, tenant.id);
  const roll = new Roll(claimSetOf(state), tenant.name, tenant.now);
  return { state, aliases: workers.map((worker) => roll.findAlias(worker)) };
}

async function regroup(
  session: Session,
  run: DecisionRun,
  state: TenantState,
  links: IdentityLink[],
): Promise<Outcome> {
  const { tx, tenant } = session;
  await addIdentityLinks(tx, run, links, tenant.recordedAt.getTime());
  const identities = new Identities(await loadIdentityLinks(tx, tenant.id), state.entries.identities.sources);
  const plan = await planRun(session, run, state, { entries: { identities }, from: FOREVER });
  return publishAndReport(session, run, plan);
}
