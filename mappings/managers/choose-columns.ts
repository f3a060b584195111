// Which of several manager columns is the main one, which check it, and which are levels above it.

import { groupBy } from "../../src/platform/lists.js";
import { type Context, quote } from "../detect/context.js";
import type { ReferenceField } from "../record.js";
import { type Comparison, compareColumns, disagreements } from "./compare-columns.js";
import { KINDS_NEAREST_FIRST } from "./headers.js";
import type { ColumnResolver, Resolved } from "./resolve-column.js";

/** Of the columns that name one person, the one that names the steadiest thing leads. */
const STEADIEST_FIRST: readonly ReferenceField[] = ["id", "email", "positionId", "handle", "name"];

/** The columns that name one person, the leading one first. */
export type Level = [Resolved, ...Resolved[]];

export class ColumnChooser {
  constructor(
    private readonly context: Context,
    private readonly resolver: ColumnResolver,
    private readonly all: readonly Resolved[],
    /** Whether the mapping or the preset asks for this column to lead. */
    private readonly isPreferred: (link: Resolved) => boolean,
  ) {}

  /** The nearest first. */
  levels(): Level[] {
    const stems = [...groupBy(this.#usable(), ({ header }) => header.stem).values()];
    const levels: Resolved[][] = [];
    for (const stem of this.#nearestFirst(stems.map((links) => this.#inOrder(links)))) {
      const below = levels.at(-1);
      const relation = below ? this.#relate(this.#inOrder(below)[0], stem[0]) : "above";
      if (relation === "above") levels.push(stem);
      else if (relation === "same") below?.push(...stem);
      else this.#passOver(stem[0], "it is neither the manager nor someone above them");
    }
    return levels.map((links) => this.#settle(this.#inOrder(links)));
  }

  /** A blank level is kept, or those who later have it would be put under the next. */
  #usable(): Resolved[] {
    const isNamed = ({ references }: Resolved): boolean => references.length > 0;
    if (!this.all.some(isNamed)) return this.#inOrder(this.all).slice(0, 1);
    const found = this.all.filter((link) => isNamed(link) && !link.isGuess);
    const namesOthers = (link: Resolved): boolean =>
      link.cells.some((cell, row) => cell !== "" && found.every(({ cells }) => cells[row] === ""));
    return this.all.filter((link) => {
      const { kind, number, stem, subject } = link.header;
      if (this.isPreferred(link) && link === this.all[0]) return true;
      if (!isNamed(link)) {
        const isLevel = kind === "lead" || number !== undefined;
        return isLevel && !this.all.some((other) => other.header.stem === stem && isNamed(other));
      }
      // Addresses and ids may be of people in another source.
      if (!link.isGuess || link.target.referenceField === "email") return true;
      if (found.length === 0 ? kind !== "upper" : subject === "id" && namesOthers(link)) return true;
      this.#passOver(link, "most of its values match nobody in this file");
      return false;
    });
  }

  #inOrder(links: readonly Resolved[]): Level {
    const steadiness = ({ target, isGuess }: Resolved): number =>
      // Of references to people who are not in the file, only an address is sure to find them.
      isGuess && target.referenceField === "email" ? -1 : STEADIEST_FIRST.indexOf(target.referenceField);
    return links.toSorted(
      (one, other) =>
        Number(this.isPreferred(other)) - Number(this.isPreferred(one)) ||
        Number(other.references.length > 0) - Number(one.references.length > 0) ||
        Number(one.isGuess) - Number(other.isGuess) ||
        steadiness(one) - steadiness(other) ||
        other.share() - one.share(),
    ) as Level;
  }

  /** Level 1 is the nearest manager in some exports and the head in others, so the rows decide. */
  #nearestFirst(stems: Level[]): Level[] {
    const rise = ([one]: Level, [other]: Level): number => {
      const { firstAbove, secondAbove } = this.#compare(one, other);
      return secondAbove - firstAbove;
    };
    const numberOf = ([{ header }]: Level): number => header.number ?? 0;
    const rankOf = ([{ header }]: Level): number => KINDS_NEAREST_FIRST.indexOf(header.kind);
    const numbered = stems.filter(numberOf).sort((one, other) => numberOf(one) - numberOf(other));
    const rises = numbered.slice(1).map((stem, index) => rise(numbered[index] as Level, stem));
    if (rises.reduce((sum, one) => sum + one, 0) < 0) numbered.reverse();

    const named = stems.filter((stem) => !numberOf(stem)).sort((one, other) => rankOf(one) - rankOf(other));
    return [...named.sort((one, other) => rise(other, one)), ...numbered];
  }

  #relate(nearer: Resolved, next: Resolved): "above" | "same" | "neither" {
    const { same, firstAbove, secondAbove, unrelated } = this.#compare(nearer, next);
    const isHeadedAsLevel = [nearer, next].some(({ header }) => header.kind === "lead");
    const isOnlyALevel = next.header.number !== undefined || next.header.kind === "upper";
    // Two columns whose headers could be synonyms are levels only if the rows show it.
    const against = firstAbove + unrelated + (isHeadedAsLevel || isOnlyALevel ? 0 : same + 1);
    if (secondAbove >= against) return "above";
    return isOnlyALevel ? "neither" : "same";
  }

  /** Small numbers match by chance, so a column of names or addresses says which of them is borne out. */
  #settle([first, ...others]: Level): Level {
    const witness = others.find((link) => isInWords(link) && !link.isGuess);
    const agreesWith = (link: Resolved): boolean => {
      const comparison = witness && this.#compare(link, witness);
      return !comparison || comparison.same >= disagreements(comparison);
    };
    const isSettled = this.isPreferred(first) || isInWords(first) || agreesWith(first);
    const borneOut = isSettled
      ? first
      : [...this.resolver.options(first)].find((link) => link.isConvincing && agreesWith(link));
    if (witness && !borneOut && first.target.managerBy !== (first.header.subject ?? "id")) {
      this.#passOver(first, `it disagrees with ${quote(witness.column.header)}`);
      return this.#settle(others as Level);
    }

    const lead = borneOut ?? first;
    // A record has room for one column's worth of values that are neither ids, emails, names nor positions.
    const checks = others.filter(
      ({ target }) => target.referenceField !== "handle" || target === lead.target,
    );
    const dissenter = others.find(
      (link) => !checks.includes(link) && disagreements(this.#compare(lead, link)) > 0,
    );
    return dissenter ? [dissenter, lead, ...checks] : [lead, ...checks];
  }

  #compare(one: Resolved, other: Resolved): Comparison {
    return compareColumns(this.context, [one, other], this.all);
  }

  #passOver({ column }: Resolved, reason: string): void {
    this.context.notes.push(`${quote(column.header)} was not read as the manager, because ${reason}.`);
  }
}

function isInWords({ target }: Resolved): boolean {
  return target.referenceField === "name" || target.referenceField === "email";
}
