import { chooseManagerSources, type OtherSource } from "../../../mappings/managers/choose-source.js";
import { noteOfUnmatched } from "../../../mappings/managers/link.js";
import type { Pin } from "../../../mappings/pin.js";
import { OWN_SOURCE } from "../../../mappings/references.js";
import type { Roster } from "../../../mappings/roster.js";
import { loadClaimsInForce } from "../../directory/claims/store.js";
import { listSources } from "../../directory/tenants/sources.js";
import { stateAt } from "../../engine/claims/statements.js";
import { FOREVER } from "../../platform/time/instant.js";
import { listSome } from "../../platform/wording.js";
import type { Reading } from "./delivery.js";

/** A full sync finds whose ids its manager column holds, unless the mapping says. The source then keeps that. */
export async function withManagerSource<Read extends Roster & { pin: Pin }>(
  reading: Reading,
  roster: Read,
): Promise<Read> {
  const { rows, layout, pin } = roster;
  const { managerSource, noManager = [] } = pin.mapping;
  if (managerSource !== undefined || reading.run.kind !== "full" || rows.length === 0) return roster;

  const records = rows.map(({ record }) => record);
  const feed = { records, referenceField: layout.referenceField, noManager };
  const sources = await chooseManagerSources(feed, () => loadOtherSources(reading));
  if (!sources) return roster;
  const others = sources.filter((name) => name !== OWN_SOURCE);
  const note =
    `The managers in "${layout.columns.manager}" are looked for in ${listSome(sources, describe)}. ` +
    "If that is wrong, set managerSource in the mapping.";
  const outdated = noteOfUnmatched(layout.columns.manager ?? "", layout.managerBy);
  const notes = [...layout.notes.filter((one) => one !== outdated), note];
  return {
    ...roster,
    layout: others.length > 0 ? { ...layout, notes } : layout,
    pin: { ...pin, mapping: { ...pin.mapping, managerSource: sources.length === 1 ? sources[0] : sources } },
  };
}

function describe(name: string): string {
  return name === OWN_SOURCE ? "this source" : `the source "${name}"`;
}

/** Log-ins are no evidence: they list whoever happened to come. */
export async function loadOtherSources({ tx, run, source, calendar }: Reading): Promise<OtherSource[]> {
  const others: OtherSource[] = [];
  for (const other of await listSources(tx, run.tenantId)) {
    if (other.id === source.id || other.isLogin || other.policies.length === 0) continue;
    const claims = await loadClaimsInForce(tx, { source: other, calendar });
    const states = claims.map(({ statements }) => stateAt(statements, FOREVER));
    others.push({
      name: other.name,
      sharesIds: source.idSpace !== null && other.idSpace === source.idSpace,
      records: states.flatMap((state) => (state && !state.absent ? state.records : [])),
    });
  }
  return others;
}
