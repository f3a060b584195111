import { nameKey, shareAWord } from "../../../mappings/managers/names.js";
import { addTo, compareText, groupBy } from "../../platform/lists.js";
import type { Evidence } from "./candidates.js";
import { digestOfText, shownIdOf } from "./claim.js";
import { createFinding, type Finding } from "./finding.js";
import { type Alias, recordOf } from "./merge.js";
import { aliasesOf, inKeyOrder, keysOf, nameSome, type Worker } from "./worker.js";

interface Holder {
  worker: Worker;
  source: string;
}

/** Two people whom an address would have joined, had their names agreed. An operator is asked. */
export function warnOfUnjoined(workers: readonly Worker[], { rules, areDistinct }: Evidence): Finding[] {
  if (rules.sources.size < 2) return [];
  const idSpacesOf = (worker: Worker): string[] =>
    aliasesOf(worker).map(({ claim }) => rules.sources.get(claim.source)?.idSpace ?? `:${claim.source}`);
  // Within one id space, another id is another person.
  const mayBeOne = (a: Worker, b: Worker): boolean =>
    nameKey(a.name ?? "") !== nameKey(b.name ?? "") &&
    !idSpacesOf(a).some((space) => idSpacesOf(b).includes(space)) &&
    !areDistinct(a.key, b.key);

  return findSharers(workers).flatMap((holders) => {
    const inOneSource = [...groupBy(holders, ({ source }) => source).values()];
    const sole = [
      ...new Set(inOneSource.flatMap(([first, second]) => (first && !second ? first.worker : []))),
    ];
    return sole.flatMap((one, index) =>
      sole.slice(index + 1).flatMap((other) => (mayBeOne(one, other) ? unjoinedFinding([one, other]) : [])),
    );
  });
}

/** A join lasts, so a name that comes later, or that was not compared at the time, is put to an operator. */
export function warnOfDoubtfulJoins(workers: readonly Worker[], { isMergedByHand }: Evidence): Finding[] {
  return workers.flatMap((worker) => {
    const aliases = worker.employed && worker.aliases;
    if (!aliases) return [];
    for (const [index, one] of aliases.entries()) {
      const other = aliases.slice(index + 1).find((next) => seemTwoPeople(one, next));
      if (other && ![one, other].some(({ claim }) => isMergedByHand?.(claim.key)))
        return doubtfulJoinFinding(worker, [one, other]);
    }
    return [];
  });
}

function seemTwoPeople(one: Alias, other: Alias): boolean {
  const [a, b] = [recordOf(one)?.name, recordOf(other)?.name];
  if (!a || !b || a === b || one.claim.workerId === other.claim.workerId) return false;
  return !`${a}${b}`.includes("@") && nameKey(a) !== nameKey(b) && !shareAWord(a, b);
}

function doubtfulJoinFinding(worker: Worker, aliases: Alias[]): Finding {
  const sorted = aliases.toSorted((a, b) => compareText(a.claim.key, b.claim.key));
  const ids = sorted.map(({ claim }) => `${claim.source}:${shownIdOf(claim.key)}`);
  const [one, other] = sorted.map((alias, index) => `${recordOf(alias)?.name} (${ids[index]})`);
  return createFinding({
    code: "duplicate_email",
    subject: digestOfText(JSON.stringify(ids)),
    workers: [worker.key],
    sa: worker.sa,
    message: `${one} and ${other} are joined as one person, but their names have nothing in common.`,
    remedy: `If they are two people, run \`orgline person distinct ${ids.join(" ")}\`. Otherwise dismiss this.`,
  });
}

/** The holders of each address that more than one person has. */
function findSharers(workers: readonly Worker[]): Holder[][] {
  const byAddress = new Map<string, Holder[]>();
  for (const worker of workers) {
    for (const alias of worker.employed ? aliasesOf(worker) : []) {
      const address = recordOf(alias)?.email?.toLowerCase();
      if (address) addTo(byAddress, address, { worker, source: alias.claim.source });
    }
  }
  return [...byAddress.values()].filter((holders) =>
    holders.some(({ worker }) => worker !== holders[0]?.worker),
  );
}

function unjoinedFinding(pair: Worker[]): Finding {
  return createFinding({
    code: "possible_duplicate",
    subject: digestOfText(JSON.stringify(keysOf(pair))),
    workers: keysOf(pair),
    sa: inKeyOrder(pair)[0]?.sa,
    message: `${nameSome(pair)} have the same email in two sources, but not the same name, so they stay two people.`,
    remedy: "If they are one person, merge them, or give them the same name in each source.",
  });
}
