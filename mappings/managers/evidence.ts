// Whom a file's references would name, by the verifier's own rules of fit. Only detection asks.

import type { Column } from "../../connectors/connector.js";
import type { ReferenceField } from "../record.js";
import { isNoManagerMarker } from "../references.js";
import { tidyId } from "../values/ids.js";
import { cluesIn } from "./clues.js";
import { Holders } from "./holders.js";

/** From this share of matched references on, a column is taken to be what they name. */
export const CONVINCING_SHARE = 0.5;

const SAMPLE_SIZE = 2000;

/** The distinct cells of a manager column that name somebody. */
export function referencesIn(manager: Column, noManager: readonly string[] | undefined): string[] {
  return [...new Set(manager.cells)].filter((cell) => !isNoManagerMarker(tidyId(cell), noManager));
}

/** Evenly spaced in sorted order, so that the order of rows plays no part. */
export function sampleOf(texts: readonly string[]): string[] {
  const step = Math.ceil(texts.length / SAMPLE_SIZE);
  return texts.toSorted().filter((_, index) => index % step === 0);
}

/** Those whom a reference names by this field, as a whole or by a part. */
export function holdersOf<Holder>(holders: Holders<Holder>, reference: string): Holder[] {
  const whole = holders.find(reference);
  if (whole) return whole.holders;
  const clue = cluesIn(reference, holders.field).find(({ field }) => field === holders.field);
  return (clue && holders.find(clue.text)?.holders) ?? [];
}

/** Finds the rows of a file by the cells of one column. */
export class RowFinder {
  #holders: Holders<number> | undefined;

  constructor(
    private readonly column: Column,
    private readonly field: ReferenceField,
  ) {}

  rowsOf(reference: string): number[] {
    this.#holders ??= this.#index();
    return reference === "" ? [] : holdersOf(this.#holders, tidyId(reference));
  }

  /** Whether their share is convincing. Exact matches nearly always show that, and need no index. */
  matchesMost(references: readonly string[]): boolean {
    const sample = sampleOf(references).map(tidyId);
    const unmatched = new Set(sample);
    for (const cell of this.column.cells) unmatched.delete(tidyId(cell));
    const exactShare = sample.filter((reference) => !unmatched.has(reference)).length / sample.length;
    return exactShare >= CONVINCING_SHARE || this.shareOf(references) >= CONVINCING_SHARE;
  }

  shareOf(references: readonly string[]): number {
    const sample = sampleOf(references);
    const matched = sample.filter((reference) => this.rowsOf(reference).length > 0);
    return sample.length === 0 ? 0 : matched.length / sample.length;
  }

  #index(): Holders<number> {
    const holders = new Holders<number>(this.field);
    this.column.cells.forEach((cell, row) => {
      if (cell !== "") holders.add(tidyId(cell), row);
    });
    return holders;
  }
}
