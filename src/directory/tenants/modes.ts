import type { MODES } from "../../platform/config/source.js";
import { type Queryable, selectAll, selectOne } from "../../platform/db/database.js";
import { InputError, NotFoundError } from "../../platform/errors.js";
import { DEFAULT_SOURCE } from "./names.js";
import { BUILT_IN_SOURCES, isFeed, listSources, type Source } from "./sources.js";

export type Mode = (typeof MODES)[number];

/** An expression on `sources`. One that is removed counts as paused. */
export const MODE = "coalesce(sources.config ->> 'mode', 'live')";

export async function isRemoved(db: Queryable, sourceId: number): Promise<boolean> {
  const sql = "select from sources where id = $1 and removed_at is not null";
  return (await selectAll(db, sql, [sourceId])).length > 0;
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

/**
 * A forgotten `--source` would make a second HR source, whose terminations count for nothing. Identity providers
 * and log-ins are no such risk, as a file outranks them.
 */
export async function requireDefaultSource(db: Queryable, tenantId: number): Promise<string> {
  const feeds = await selectAll<{ name: string; isHr: boolean }>(
    db,
    `select name, coalesce(role = 'hris', config ->> 'kind' is distinct from 'scim') as "isHr"
     from sources
     where tenant_id = $1 and name <> all ($2) and removed_at is null
       and (role is not null or config is not null or last_run_id is not null)
     order by id`,
    [tenantId, BUILT_IN_SOURCES],
  );
  const hr = feeds.find(({ isHr }) => isHr);
  if (!hr || feeds.some(({ name }) => name === DEFAULT_SOURCE)) return DEFAULT_SOURCE;
  throw new InputError(
    `Say which source this is for, such as --source ${hr.name}. This tenant has ${feeds.map(({ name }) => `"${name}"`).join(", ")}.\n` +
      "To add another source, give --source a new name. Nothing was changed.",
  );
}
