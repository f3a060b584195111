import { createHash } from "node:crypto";

/** A seeded stream. Each use has its own, so that the timing of one cannot change the draws of another. */
export class Random {
  #draws = 0;

  constructor(
    private readonly seed: number,
    private readonly use: string,
  ) {}

  below(limit: number): number {
    const digest = createHash("sha256")
      .update(`${this.seed} ${this.use} ${this.#draws++}`)
      .digest();
    return digest.readUInt32BE() % limit;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0] as T);
  }

  /** Gives every item once before any comes again. */
  *deck<T>(items: readonly T[]): Generator<T, never> {
    for (;;) yield* this.shuffled(items);
  }
}
