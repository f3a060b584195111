// What the cells of one manager column name, judged by where they match.

import type { Column } from "../../connectors/connector.js";
import type { Context } from "../detect/context.js";
import { rewriteColumn } from "../rewrite/rewrite-columns.js";
import { isEmail } from "../values/emails.js";
import type { Candidate } from "./candidates.js";
import { partsOf } from "./clues.js";
import { RowFinder, referencesIn } from "./evidence.js";
import type { Target, Targets } from "./targets.js";

export interface Resolved extends Candidate {
  target: Target;
  /** As they are read for that target. */
  cells: string[];
  references: string[];
  /** Of the references that match. It is seldom asked for. */
  share(): number;
  /** That share is enough to take the target for what they name. */
  isConvincing: boolean;
  /** It names managers, and too few of them are in the file. */
  isGuess: boolean;
  rowsOf(reference: string): number[];
}

export class ColumnResolver {
  readonly #finders = new Map<Target, RowFinder>();

  constructor(
    private readonly context: Context,
    private readonly targets: Targets,
  ) {}

  /** The first target that its references bear out, or else the likeliest. */
  resolve(candidate: Candidate): Resolved {
    const { stated, ofPreset } = this.targets;
    const asId = this.against(candidate, stated ?? this.targets.named("id"));
    const { references } = asId;
    if (stated && !asId.isGuess) return asId;
    if (ofPreset && references.length === 0) return this.against(candidate, ofPreset);

    let nearest: Resolved | undefined;
    for (const link of this.options(candidate)) {
      const { referenceField } = link.target;
      if (link.isConvincing) return referenceField === "email" ? (this.#besideAddresses(link) ?? link) : link;
      // A few numbers match almost any column of numbers, so a weak match counts only for the usual fields.
      const mayBeChance = referenceField === "handle" || referenceField === "positionId";
      if (!mayBeChance && link.share() > (nearest?.share() ?? 0)) nearest = link;
    }
    const look = keywordByLook(references);
    if (look === "email" || nearest?.target.referenceField === "email") {
      const link = this.against(candidate, this.targets.byLook("email"));
      return this.#besideAddresses(link) ?? nearest ?? link;
    }
    const { subject } = candidate.header;
    const byHeader = subject === "account" ? undefined : subject === "familyName" ? "name" : subject;
    if (nearest) return nearest;
    if (ofPreset && !byHeader) return this.against(candidate, ofPreset);
    return this.against(candidate, this.targets.byLook(byHeader ?? look ?? "id"));
  }

  *options(candidate: Candidate): Generator<Resolved> {
    for (const target of this.targets.inOrder(candidate.header.subject === "position"))
      yield this.against(candidate, target);
  }

  against(candidate: Candidate, target: Target): Resolved {
    const { cells }: Column = rewriteColumn(this.context, "manager", candidate.column);
    const references = referencesIn({ header: "", cells }, this.context.mapping.noManager);
    const mayMatch = target.referenceField !== "email" || references.some((one) => one.includes("@"));
    const finder = mayMatch ? this.#finderOf(target) : undefined;
    const share = (): number => finder?.shareOf(references) ?? 0;
    const isConvincing = finder?.matchesMost(references) ?? false;
    const isGuess = references.length > 0 && !isConvincing;
    // An address finds its holder in a column of any kind.
    const rowsOf = (reference: string): number[] => {
      const rows = this.#finderOf(target)?.rowsOf(reference) ?? [];
      const byEmail = rows.length === 0 && reference.includes("@");
      return byEmail ? (this.#finderOf(this.targets.named("email"))?.rowsOf(reference) ?? []) : rows;
    };
    return { ...candidate, target, cells, references, share, isConvincing, isGuess, rowsOf };
  }

  /** Where some cells are addresses and others are not, the others say what the column names. */
  #besideAddresses(link: Resolved): Resolved | undefined {
    const others = link.references.filter((reference) => !reference.includes("@"));
    if (others.length === 0) return undefined;
    const [id, name] = [this.targets.named("id"), this.targets.named("name")];
    const target =
      [id, name].find((one) => this.#finderOf(one)?.matchesMost(others)) ??
      (others.every((reference) => /^\S*\d\S*$/.test(reference)) ? id : undefined);
    const { share, isConvincing, isGuess } = link;
    return target && { ...this.against(link, target), share, isConvincing, isGuess };
  }

  #finderOf(target: Target): RowFinder | undefined {
    if (!target.column) return undefined;
    const finder = this.#finders.get(target) ?? new RowFinder(target.column, target.referenceField);
    this.#finders.set(target, finder);
    return finder;
  }
}

function keywordByLook(references: readonly string[]): string | undefined {
  const areMost = (test: (reference: string) => unknown): boolean =>
    references.filter(test).length > references.length / 2;
  if (areMost((reference) => isEmail(reference) || partsOf(reference)?.email)) return "email";
  if (areMost((reference) => /\d/.test(partsOf(reference)?.code ?? ""))) return "id";
  return areMost((reference) => /^\D+ \D+$/.test(partsOf(reference)?.name ?? reference)) ? "name" : undefined;
}
