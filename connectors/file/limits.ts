import { getHeapStatistics } from "node:v8";
import { InputError } from "../../src/platform/errors.js";

export const MAX_BYTES = 1024 ** 3;
export const MAX_ROWS = 5_000_000;
export const MAX_ROW_BYTES = 1024 ** 2;
export const MAX_COLUMNS = 1000;

export function tooLarge(name: string): InputError {
  return new InputError(
    `${name} holds more than the limit of 1 GiB unpacked. Export fewer columns, or split it into several sources.`,
  );
}

/** For what costs far more memory than it takes in the file. Past half of the heap, the rest could not fit. */
export const MAX_HELD_BYTES = getHeapStatistics().heap_size_limit / 2;

export function tooLargeForMemory(name: string): InputError {
  return new InputError(
    `${name} does not fit in memory. Export fewer columns, or raise Node's heap limit ` +
      "with NODE_OPTIONS=--max-old-space-size=8192.",
  );
}

export function tooManyRows(name: string): InputError {
  return new InputError(`${name} has more than the limit of 5 million rows. Split it into several sources.`);
}

export function rowTooLong(place: string): InputError {
  return new InputError(
    `${place}: a row is longer than the limit of 1 MiB. ` +
      "Look for a quote that is never closed, or export without photos and attachments.",
  );
}

export function tooManyColumns(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}: the row has more than the limit of 1,000 columns. Export only the columns you need.`,
  );
}
