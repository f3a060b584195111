// Whom a file's references would name, by the verifier's own rules of fit. Only detection asks.

import type { Column } from "../../connectors/connector.js";
import type { ReferenceField } from "../record.js";
import { isNoManagerMarker } from "../references.js";
import { tidyId } from "../values/ids.js";
import { cluesIn } from "./clues.js";
import { Holders } from "./holders.js";

/** From this share of matched references on, a column is taken to be what they name. */
export const CONVINCING_SHARE = 0.5;

/** The distinct cells of a manager column that name somebody. */
export function referencesIn(manager: Column, noManager: readonly string[] | undefined): string[] {
  return [...new Set(manager.cells)].filter((cell) => !isNoManagerMarker(tidyId(cell), noManager));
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
  readonly #holders: Holders<number>;
  readonly #found = new Map<string, number[]>();

  constructor({ cells }: Column, field: ReferenceField) {
    this.#holders = new Holders(field);
    cells.forEach((cell, row) => {
      if (cell !== "") this.#holders.add(tidyId(cell), row);
    });
  }

  rowsOf(reference: string): number[] {
    const rows = this.#found.get(reference) ?? holdersOf(this.#holders, tidyId(reference));
    this.#found.set(reference, rows);
    return rows;
  }

  shareOf(references: readonly string[]): number {
    const matched = references.filter((reference) => this.rowsOf(reference).length > 0);
    return references.length === 0 ? 0 : matched.length / references.length;
  }
}
