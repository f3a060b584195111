import { expect } from "vitest";

/**
 * `npm test` runs the files named `*properties.test.ts` briefly, and `npm run test:slow` in full.
 * Only a full search can be asked to have met every kind of case.
 */
export function isQuick(): boolean {
  return !process.env.SLOW_TESTS && expect.getState().testPath?.endsWith("properties.test.ts") === true;
}

/** How many of a search's cases this run tries. */
export function casesOf(all: number): number {
  return isQuick() ? Math.ceil(all / 20) : all;
}
