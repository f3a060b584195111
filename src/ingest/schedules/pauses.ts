import type { Mode } from "../../directory/tenants/modes.js";
import type { Source } from "../../directory/tenants/sources.js";
import type { SourceConfig } from "../../platform/config/source.js";
import { type Queryable, selectOne, type Transaction } from "../../platform/db/database.js";

/** What a paused source remembers. */
export interface Pause {
  resumeMode: Exclude<Mode, "paused">;
  /** A command paused it, and not its file. */
  byHand: boolean;
}

export async function findPause(db: Queryable, sourceId: number): Promise<Pause | undefined> {
  const { resumeMode, byHand } = await selectOne<Partial<Pause>>(
    db,
    'select resume_mode as "resumeMode", paused_by_hand as "byHand" from sources where id = $1',
    [sourceId],
  );
  return resumeMode ? { resumeMode, byHand: byHand ?? false } : undefined;
}

export async function savePause(tx: Transaction, sourceId: number, pause: Pause | undefined): Promise<void> {
  await tx.query("update sources set resume_mode = $2, paused_by_hand = $3 where id = $1", [
    sourceId,
    pause?.resumeMode,
    pause?.byHand ?? false,
  ]);
}

/** A file that names no mode leaves a pause by hand alone, so that changing a password resumes nothing. */
export async function pauseAfter(db: Queryable, old: Source, file: SourceConfig): Promise<Pause | undefined> {
  const pause = await findPause(db, old.id);
  if (file.mode === "paused") return pause ?? pauseOf(old.config, false);
  return file.mode === undefined && pause?.byHand ? pauseOf(file, true) : undefined;
}

export function pauseOf(config: SourceConfig | null, byHand: boolean): Pause {
  return { resumeMode: config?.mode === "dry_run" ? "dry_run" : "live", byHand };
}
