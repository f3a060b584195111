import { type Clue, cluesIn, isAddress } from "../../../mappings/managers/clues.js";
import { type Found, fitOf } from "../../../mappings/managers/holders.js";
import { shareAWord } from "../../../mappings/managers/names.js";
import type { ManagerReference, ReferenceField } from "../../../mappings/record.js";
import { isNoManagerMarker, OWN_SOURCE } from "../../../mappings/references.js";
import { matchInEverySource } from "./early-references.js";
import { recordOf } from "./merge.js";
import { isLogin, type TenantRules } from "./precedence.js";
import { type Match, ReferenceIndex, recordsOf, toMatch } from "./reference-index.js";
import { aliasesOf, type Worker } from "./worker.js";

const NONE: Match = { kind: "none" };

/** Those whom a reference fits, and what else it says of them. */
interface Lead extends Found<Worker> {
  checks?: Clue[];
}

/** Finds the worker whom a row names as its manager. */
export class References {
  readonly #index: ReferenceIndex;
  /** By source and reference. A manager's reports all write the same. */
  readonly #matches = new Map<string, Map<string, Match>>();

  constructor(workers: ReadonlyMap<unknown, Worker>, sources: TenantRules["sources"]) {
    this.#index = new ReferenceIndex(workers, sources);
  }

  managerOf(worker: Worker): Match {
    const { manager, otherManagerReferences: others } = recordOf(worker) ?? {};
    if (manager === undefined) return NONE;
    // Only in these cases can the match depend on who asks.
    if (others || worker.linkedByLogin || worker.policy.managerSources?.length !== 1)
      return this.#match(worker, manager, others);

    const { source } = worker.claim;
    let matches = this.#matches.get(source);
    if (!matches) {
      matches = new Map();
      this.#matches.set(source, matches);
    }
    let match = matches.get(manager);
    if (!match) {
      match = this.#match(worker, manager);
      matches.set(manager, match);
    }
    return match;
  }

  /** The first of the row's references that is no word for nobody finds the manager. The others check that. */
  #match(worker: Worker, manager: string, others: ManagerReference[] = []): Match {
    const { referenceField, managerSources } = worker.policy;
    if (!managerSources) return matchInEverySource(this.#index, worker, manager);

    const stated = others.map(({ field = referenceField, text }) => ({ field, text }));
    const main = others.some(({ text }) => text === manager)
      ? []
      : [{ field: referenceField, text: manager }];
    const [first, ...rest] = [...main, ...stated].filter((clue) => !this.#meansNobody(worker, clue));
    if (!first) return NONE;

    const lead = this.#follow(worker, first);
    const match = lead ? this.#check(worker, lead, rest) : toMatch([]);
    // Beside a head's blank manager id, a name is often their own, or the board's.
    const isAside = first !== main[0] && first.field === "name" && referenceField !== "name";
    const isEmpty = match.kind === "missing" || (match.kind === "found" && match.worker === worker);
    return isAside && isEmpty ? NONE : match;
  }

  withId(source: string, workerId: string): Worker | undefined {
    const match = toMatch(this.#index.holders(source, "id").find(workerId)?.holders ?? []);
    return match.kind === "found" ? match.worker : undefined;
  }

  /** `0` and `XX` are real ids in some rosters. */
  #meansNobody(worker: Worker, { field, text }: Clue): boolean {
    if (!isNoManagerMarker(text, worker.policy.noManager)) return false;
    const found = this.#find(worker, { field, text });
    return !(found?.fit === "exact" && found.holders.some((holder) => holder.employed));
  }

  /** A reference as a whole, or else by its parts. */
  #follow(worker: Worker, reference: Clue): Lead | undefined {
    const whole = this.#find(worker, reference);
    // A name fits without what it has in brackets, but that may be an id.
    if (whole && (whole.fit === "exact" || !/[([]/.test(reference.text))) return whole;
    const [first, ...checks] = cluesIn(reference.text, reference.field);
    const byPart = first && this.#find(worker, first);
    return byPart ? { ...byPart, checks } : whole;
  }

  #check(worker: Worker, { holders, fit, checks = [] }: Lead, others: readonly Clue[]): Match {
    if (checks.length + others.length === 0) return toMatch(holders, fit);
    const fitting = holders.filter((holder) => misfitsOf(holder, [...checks, ...others]).length === 0);
    if (fitting.length > 0) return toMatch(fitting, fit);

    const match = toMatch(holders, fit);
    if (match.kind !== "found") return match;
    const misfits = misfitsOf(match.worker, [...checks, ...others]);
    // A nickname, a new surname or an old address is no reason to hold a link.
    const rival = misfits.find(
      (clue) =>
        this.#find(worker, clue)?.holders.some((holder) => holder !== match.worker) ||
        (clue.field === "name" &&
          !valuesOf(match.worker, "name").some((name) => shareAWord(clue.text, name))),
    );
    return rival
      ? { kind: "disputed", worker: match.worker, rival: rival.text }
      : { ...match, stray: misfits[0]?.text };
  }

  #find(worker: Worker, clue: Clue): Found<Worker> | undefined {
    const isEmail = isAddress(clue.text);
    // Log-ins are never withdrawn, so an address that has passed to someone new is still there.
    const listed =
      worker.linkedByLogin && isEmail ? this.#findAddressElsewhere(worker, clue.text) : undefined;
    if (listed?.holders.some((holder) => holder.employed)) return listed;

    const found = this.#findInManagerSources(worker, clue);
    if (found || !isEmail) return found;
    const own = this.#index.holders(worker.claim.source, "email").exactly(clue.text);
    return exactly(own) ?? this.#findAddressElsewhere(worker, clue.text);
  }

  /** Where two of the sources have the id, it is not known whose it is. */
  #findInManagerSources(worker: Worker, clue: Clue): Found<Worker> | undefined {
    const managerSources = managerSourcesOf(worker);
    // An address is looked for everywhere, and first in its own source.
    const sources = clue.field === "email" && isAddress(clue.text) ? [worker.claim.source] : managerSources;
    if (sources.length === 1) return this.#findInIdSpace(worker, sources[0] as string, clue);

    const found = sources.flatMap((source) => this.#findInIdSpace(worker, source, clue) ?? []);
    const exact = found.filter(({ fit }) => fit === "exact");
    const closest = exact.length > 0 ? exact : found;
    const holders = [...new Set(closest.flatMap((one) => one.holders))];
    const others = holders.filter((holder) => holder !== worker);
    return closest[0] && { holders: others.length > 0 ? others : holders, fit: closest[0].fit };
  }

  /** In a source, then in those that share its ids. Log-ins are not searched by name, which people can often choose. */
  #findInIdSpace(worker: Worker, source: string, { field, text }: Clue): Found<Worker> | undefined {
    const index = this.#index;
    const { referenceField, alsoBy } = worker.policy;
    if (alsoBy && field === referenceField && source === worker.claim.source) {
      const own = index.exactlyInTurn(source, [...alsoBy, field], text);
      if (own.length > 0) return exactly(own);
    }
    const isSearched = field === "id" || source === worker.claim.source || !isLogin(index.sources, source);
    const found = isSearched ? index.holders(source, field).find(text) : undefined;
    if (found) return found;

    const { feeds, logins } = index.othersThan(source);
    const sharesIds = (other: string): boolean => index.shareIds(source, other);
    return (
      exactly(index.exactlyInAny(feeds.filter(sharesIds), field, text)) ??
      (field === "email" ? undefined : exactly(index.exactlyInAny(logins.filter(sharesIds), "id", text)))
    );
  }

  #findAddressElsewhere({ claim }: Worker, address: string): Found<Worker> | undefined {
    const index = this.#index;
    const { feeds, logins } = index.othersThan(claim.source);
    const sharingIds = feeds.filter((other) => index.shareIds(claim.source, other));
    const holdersIn = (sources: string[]): Found<Worker> | undefined =>
      exactly(index.exactlyInAny(sources, "email", address));
    return holdersIn(sharingIds) ?? holdersIn(feeds) ?? holdersIn(logins);
  }
}

export function managerSourcesOf({ claim, policy }: Worker): string[] {
  return (policy.managerSources ?? []).map((source) => (source === OWN_SOURCE ? claim.source : source));
}

function exactly(holders: Worker[]): Found<Worker> | undefined {
  return holders.length > 0 ? { holders, fit: "exact" } : undefined;
}

function valuesOf(worker: Worker, field: ReferenceField): string[] {
  return aliasesOf(worker).flatMap(({ claim }) => recordsOf(claim).flatMap((record) => record[field] ?? []));
}

/** The clues that are not true of a worker. Nothing contradicts a value that they lack. */
function misfitsOf(worker: Worker, clues: readonly Clue[]): Clue[] {
  return clues.flatMap((clue) => {
    const field = isAddress(clue.text) && clue.field !== "email" ? "email" : clue.field;
    const values = valuesOf(worker, field);
    if (values.includes(clue.text)) return [];
    const parts = cluesIn(clue.text, clue.field);
    if (parts.length > 0) return misfitsOf(worker, parts);
    return values.length === 0 || values.some((value) => fitOf(field, clue.text, value)) ? [] : [clue];
  });
}
