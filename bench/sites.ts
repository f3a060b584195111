import { type Database, openDatabase } from "../src/platform/db/database.js";
import { type Orgline, withOrgline } from "./servers.js";

/** A server with one tenant, which `fill` loads with so many people. */
type SiteClass<Site> = new (to: Orgline, database: Database, people: number) => Site;

export function withSite<Site extends { fill(): Promise<unknown> }, T>(
  Class: SiteClass<Site>,
  url: string,
  people: number,
  work: (site: Site) => Promise<T>,
): Promise<T> {
  return withOrgline(url, async (to) => {
    const database = await openDatabase(url);
    const site = new Class(to, database, people);
    return site
      .fill()
      .then(() => work(site))
      .finally(() => database.end());
  });
}
