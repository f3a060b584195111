import type { Timing } from "./harness.js";
import { PEOPLE, ROUNDS, secondsOf, timingsView } from "./harness.js";
import { COLUMNS, generateRows, toCsv } from "./roster.js";
import { send } from "./scim-client.js";
import type { CreateDatabase, Orgline } from "./servers.js";
import { withOrgline } from "./servers.js";

const FEW = 1000;
const SEARCHES = 40;

/** What is typed, for a person who is taken evenly from the roster. */
const TEXTS: Record<string, (cells: string[]) => string> = {
  "a full name": ([, given, family]) => `${given} ${family}`,
  "the start of a name": ([, , family = ""]) => family.slice(0, 2),
  "an email": ([, , , email = ""]) => email,
  "the middle of a word": ([, , family = ""]) => family.slice(1, 5),
  "nobody's name": ([, given]) => `${given} Quixote`,
};

interface Directory {
  to: Orgline;
  rows: string[][];
}

export async function benchSearch(createDatabase: CreateDatabase): Promise<string[]> {
  const [fewUrl, manyUrl] = [await createDatabase("search_few"), await createDatabase("search_many")];
  return withDirectory(fewUrl, FEW, (few) => withDirectory(manyUrl, PEOPLE, (many) => compare(few, many)));
}

function withDirectory<T>(
  url: string,
  people: number,
  work: (directory: Directory) => Promise<T>,
): Promise<T> {
  return withOrgline(url, async (to) => {
    const rows = generateRows(people, { withFaults: false });
    const headers = { authorization: `Bearer ${to.api.token}` };
    await fetch(`${to.api.url}/sources/hr/uploads`, { method: "POST", headers, body: toCsv(COLUMNS, rows) });
    await to.requireMembers(people);
    return work({ to, rows: rows.map((row) => row.split(",")) });
  });
}

async function compare(few: Directory, many: Directory): Promise<string[]> {
  const timings: Timing[] = [];
  for (const [name, textOf] of Object.entries(TEXTS)) {
    const baseline: Timing = { work: `${SEARCHES} searches for ${name}, ${FEW}`, seconds: [] };
    const large: Timing = {
      work: `${SEARCHES} searches for ${name}, ${PEOPLE}`,
      seconds: [],
      goal: { baseline, ratio: 3 },
    };
    for (let round = 0; round < ROUNDS; round += 1) {
      baseline.seconds.push(await secondsOf(() => searchAll(few, textOf)));
      large.seconds.push(await secondsOf(() => searchAll(many, textOf)));
    }
    timings.push(baseline, large);
  }
  return timingsView(timings);
}

async function searchAll({ to, rows }: Directory, textOf: (cells: string[]) => string): Promise<void> {
  for (let turn = 0; turn < SEARCHES; turn += 1) {
    const text = textOf(rows[Math.floor((turn * rows.length) / SEARCHES)] as string[]);
    const { items } = JSON.parse(await send(to.api, "GET", `/search?q=${encodeURIComponent(text)}`));
    if ((items.length === 0) !== text.endsWith("Quixote"))
      throw new Error(`"${text}" found ${items.length}.`);
  }
}
