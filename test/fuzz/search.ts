import { hash } from "node:crypto";
import fc from "fast-check";
import { InputError } from "../../src/platform/errors.js";

/** A deeper or another search: `FUZZ_RUNS=50 FUZZ_SEED=7 npm test -- fuzz`, or `npm run test:slow` for the API. */
const { FUZZ_SEED = 20_260_301, FUZZ_RUNS = 1 } = process.env;

const SEED = Number(FUZZ_SEED);
export const RUNS = Number(FUZZ_RUNS);
export const SEARCH_TIME = { timeout: 300_000 * RUNS };

export function search(cases: number) {
  return { seed: SEED, numRuns: cases * RUNS, includeErrorInReport: true };
}

/** What is drawn turns on the seed and the label alone, whatever the order of a server's answers. */
export function sample<T>(values: fc.Arbitrary<T>, numRuns: number, ...label: unknown[]): T[] {
  const seed = hash("sha256", [SEED, ...label].join(), "buffer").readInt32LE();
  return fc.sample(fc.noBias(values), { seed, numRuns });
}

/** Counts how attempts end, so that a fuzzer whose inputs are all refused, or all sound, is noticed. */
export class Outcomes {
  #read = 0;
  #refused = 0;

  /** Any error but the project's own is thrown on. */
  async attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      const result = await work();
      this.#read += 1;
      return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#refused += 1;
      return undefined;
    }
  }

  /** The share of the rarer outcome. */
  get balance(): number {
    return Math.min(this.#read, this.#refused) / (this.#read + this.#refused);
  }
}
