import { type Queryable, selectAll, selectPrepared } from "../../platform/db/database.js";
import { PROCESS_TAG } from "../../platform/db/process-tag.js";

interface Seen {
  beats: number;
  /** How many of our own beats have passed since that count last grew. */
  missed: number;
}

export const MOST_MISSED_BEATS = 10;

/** The connections of a row of `pulses` that this role may end. */
const CONNECTIONS = `
  pg_stat_activity
  where datname = current_database() and pg_has_role(usesysid, 'usage')
    and right(application_name, length(pulses.tag)) = pulses.tag`;

/**
 * Shows that a process lives, and ends the connections of any that has frozen or vanished, which frees their
 * locks. Others are judged by this one's own beats and by no clock, so a pause of the database or of the
 * whole machine condemns nobody. A command does not beat, and is never judged.
 */
export class Liveness {
  #others = new Map<string, Seen>();
  #hasSwept = false;

  constructor(
    private readonly line: Queryable,
    private readonly tag = PROCESS_TAG,
  ) {}

  /** Gives the tags of the processes whose connections it has ended. */
  async beat(): Promise<string[]> {
    await selectPrepared(
      this.line,
      `insert into pulses (tag) values ($1)
       on conflict (tag) do update set beats = pulses.beats + 1, beat_at = now()`,
      [this.tag],
    );
    if (!this.#hasSwept) await this.#sweep();
    await this.#readOthers();

    const ended: string[] = [];
    for (const [tag, { beats, missed }] of this.#others) {
      if (missed >= MOST_MISSED_BEATS && (await this.#endConnections(tag, beats))) ended.push(tag);
    }
    return ended;
  }

  async #sweep(): Promise<void> {
    await this.line.query(
      `delete from pulses
       where beat_at < now() - interval '1 hour' and not exists (select from ${CONNECTIONS})`,
    );
    this.#hasSwept = true;
  }

  async #readOthers(): Promise<void> {
    const rows = await selectPrepared<{ tag: string; beats: number }>(
      this.line,
      `select tag, beats from pulses where tag <> $1 and exists (select from ${CONNECTIONS})`,
      [this.tag],
    );
    const others = new Map<string, Seen>();
    for (const { tag, beats } of rows) {
      const before = this.#others.get(tag);
      others.set(tag, { beats, missed: before?.beats === beats ? before.missed + 1 : 0 });
    }
    this.#others = others;
  }

  /** Does nothing if the process has woken meanwhile. */
  async #endConnections(tag: string, beats: number): Promise<boolean> {
    const ended = await selectAll(
      this.line,
      `select pg_terminate_backend(pid)
       from pulses, ${CONNECTIONS} and tag = $1 and beats = $2`,
      [tag, beats],
    );
    return ended.length > 0;
  }
}
