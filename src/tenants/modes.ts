import type { MODES } from "../config/source.js";
import { type Queryable, selectAll, selectOne, type Transaction } from "../db/database.js";
import { InputError, NotFoundError } from "../errors.js";
import { isFeed, listSources, type Source } from "./sources.js";

export type Mode = (typeof MODES)[number];

/** An expression on `sources`. One that is removed counts as paused. */
export const MODE = "coalesce(sources.config ->> 'mode', 'live')";

export async function isRemoved(db: Queryable, sourceId: number): Promise<boolean> {
  const sql = "select from sources where id = $1 and removed_at is not null";
  return (await selectAll(db, sql, [sourceId])).length > 0;
}

export async function setRemoved(tx: Transaction, sourceId: number, removed: boolean): Promise<void> {
  const sql =
    "update sources set removed_at = case when $2 then coalesce(removed_at, now()) end where id = $1";
  await tx.query(sql, [sourceId, removed]);
}

export async function requireFeed(
  db: Queryable,
  tenantId: number,
  name: string,
  { evenIfRemoved = false } = {},
): Promise<Source> {
  const source = (await listSources(db, tenantId)).filter(isFeed).find((other) => other.name === name);
  if (!source) throw new NotFoundError(`There is no source "${name}". \`orgline source list\` lists them.`);
  if (!evenIfRemoved) await refuseRemoved(db, source);
  return source;
}

export async function refuseRemoved(db: Queryable, { id, name }: Pick<Source, "id" | "name">): Promise<void> {
  if (!(await isRemoved(db, id))) return;
  throw new NotFoundError(`The source "${name}" was removed. \`orgline source add ${name}\` brings it back.`);
}

/** Refuses a sync or a replay of a source that is switched off. Gives the options as its mode leaves them. */
export async function admitSync<Options extends { dryRun: boolean }>(
  db: Queryable,
  source: Pick<Source, "id" | "name">,
  options: Options,
): Promise<Options> {
  const sql = `select ${MODE} as mode from sources where id = $1`;
  const { mode } = await selectOne<{ mode: Mode }>(db, sql, [source.id]);
  if (mode !== "paused") return { ...options, dryRun: options.dryRun || mode === "dry_run" };
  await refuseRemoved(db, source);
  throw new InputError(
    `The source "${source.name}" is paused. Resume it with \`orgline source resume ${source.name}\`.`,
  );
}
