import type { Instant } from "../time/instant.js";
import { type Queryable, selectOne } from "./database.js";

/** The only clock by which anything falls due. */
export async function readClock(db: Queryable): Promise<Instant> {
  return (await selectOne<{ now: Instant }>(db, "select instant_of(present_time()) as now")).now;
}
