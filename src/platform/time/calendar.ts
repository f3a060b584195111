import { DateTime, IANAZone } from "luxon";
import type { Instant } from "./instant.js";
import { DAY_MS } from "./instant.js";

export function isTimeZone(name: string): boolean {
  return IANAZone.isValidZone(name);
}

export function dayAfter(date: string): string {
  return new Date(Date.parse(date) + DAY_MS).toISOString().slice(0, 10);
}

/** The one place where a tenant's dates become instants, whatever zone the process or database is in. */
export class Calendar {
  readonly #starts = new Map<string, Instant>();
  readonly #dates = new Map<Instant, string>();

  constructor(readonly zone: string) {}

  /** Midnight, or what the day starts with where the clocks skip it. */
  startOf(date: string): Instant {
    return remembered(this.#starts, date, () => (this.zone === "UTC" ? Date.parse(date) : this.parse(date)));
  }

  dateOf(at: Instant): string {
    return remembered(this.#dates, at, () => this.#local(at).toISODate() as string);
  }

  /** The date, if the instant is when it starts. */
  dateStartingAt(at: Instant): string | undefined {
    const date = this.dateOf(at);
    return this.startOf(date) === Math.floor(at) ? date : undefined;
  }

  /** An ISO 8601 date or time. Without an offset it is in the tenant's zone. */
  parse(text: string): Instant {
    return DateTime.fromISO(text.replace(" ", "T"), { zone: this.zone }).toMillis();
  }

  /** In the shortest form that `parse` reads back. */
  format(at: Instant): string {
    return this.dateStartingAt(at) ?? (this.#local(at).toISO({ suppressMilliseconds: true }) as string);
  }

  #local(at: Instant): DateTime {
    return DateTime.fromMillis(Math.floor(at), { zone: this.zone });
  }
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, compute: () => Value): Value {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}
