import { isDeepStrictEqual } from "node:util";
import type { Field } from "../../mappings/fields.js";
import type { Layout } from "../../mappings/roster.js";
import { stateAt } from "../claims/statements.js";
import { type ClaimsOf, loadClaimsInForce } from "../claims/store.js";
import type { Transaction } from "../db/database.js";
import { InputError } from "../errors.js";
import type { Source } from "../tenants/sources.js";
import { FOREVER } from "../time/instant.js";
import type { SyncRun } from "./runs.js";

/** The last two are never detected, so a sync that is given no mapping loses them. */
const HARMS_OF_LOSS: [Field, string][] = [
  ["manager", "nobody would have a manager"],
  ["residency", "events about everyone would go to every region"],
  ["role", "no role rule would ask for an approval"],
];

const MARKS_OF_LEAVING: Field[] = ["status", "terminationDate"];

/** A full sync may lose these only where its mapping sets them to null. */
export const GUARDED_FIELDS: Field[] = [...HARMS_OF_LOSS.map(([field]) => field), ...MARKS_OF_LEAVING];

/** Refuses a file whose columns have changed in a way that would do harm without anyone noticing. */
export async function requireCompatibleLayout(
  tx: Transaction,
  of: ClaimsOf & { source: Source },
  run: SyncRun,
  layout: Layout,
  file: string,
): Promise<void> {
  const { source } = of;
  const previous = source.layout;
  if (!previous) return;

  if (run.kind === "incremental") {
    if (!layout.columns.manager || layout.referenceField === previous.referenceField) return;
    throw new InputError(
      `${file}: "${layout.columns.manager}" names managers by ${layout.managerBy}, but the source ` +
        `"${source.name}" names them by ${previous.managerBy}.\nWrite them the same way, or run a full sync.`,
    );
  }

  // Other ids would make everyone a leaver, and a newcomer.
  const idSteps = ({ rewrites }: Layout): unknown => rewrites?.transforms?.id ?? [];
  if (run.request.transforms === undefined && !isDeepStrictEqual(idSteps(previous), idSteps(layout))) {
    throw new InputError(
      `${file}: the last sync transformed the ids, and this one would not, so everyone would be someone else.\n` +
        "Give the same mapping, or one with transforms: {} if that is meant.",
    );
  }

  const isLost = (field: Field): boolean =>
    field in previous.columns && !(field in layout.columns) && run.request.columns?.[field] !== null;
  const lostError = (field: string, harm: string): InputError =>
    new InputError(
      `${file}: the last sync read ${field} from "${previous.columns[field]}", but no such column was found ` +
        `in this file, so ${harm}.\nName its column as columns.${field} in the mapping, or set that to null.`,
    );

  for (const [field, harm] of HARMS_OF_LOSS) if (isLost(field)) throw lostError(field, harm);

  const lost = MARKS_OF_LEAVING.find(isLost);
  if (!lost || layout.columns.status || layout.columns.terminationDate) return;
  const states = (await loadClaimsInForce(tx, of)).map(({ statements }) => stateAt(statements, FOREVER));
  const listed = states.flatMap((state) => (state && !state.absent ? state.records : []));
  if (listed.some((record) => record.status === "terminated" || record.terminationDate)) {
    throw lostError(lost, "leavers would get their access back");
  }
}
