import { setImmediate as nextTurn } from "node:timers/promises";
import type { Payload } from "../../connector.js";

const MAX_WORDS = 4000;
const MAX_WORD_BYTES = 200;
/** A line end, or a run of bytes from `@` up. Those include the second bytes of East Asian characters. */
const TOKEN = /\r\n?|\n|[@-\xff]+/g;

export interface Word {
  bytes: Buffer;
  /** Where it first appears. */
  line: number;
}

export interface Evidence {
  /** Distinct words with a byte outside ASCII, sorted, so that the order of rows plays no part. */
  words: Word[];
  /** The word that the file ends in, when nothing follows it. */
  lastWord?: Buffer;
}

export async function gatherEvidence(payload: Payload): Promise<Evidence> {
  let lineOf = new Map<string, number>();
  let line = 1;
  let unfinished = "";
  const note = (token: string): void => {
    if (token.startsWith("\n") || token.startsWith("\r")) line++;
    else if (token.length <= MAX_WORD_BYTES && /[\x80-\xff]/.test(token) && !lineOf.has(token)) {
      lineOf.set(token, line);
    }
  };

  for await (const chunk of payload.open()) {
    const text = unfinished + chunk.toString("latin1");
    unfinished = "";
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (index + token.length === text.length) unfinished = token.slice(0, MAX_WORD_BYTES + 1);
      else note(token);
    }
    if (lineOf.size > MAX_WORDS) lineOf = new Map(firstInOrder(lineOf));
    await nextTurn();
  }
  note(unfinished);
  return {
    words: firstInOrder(lineOf).map(([word, line]) => ({ bytes: Buffer.from(word, "latin1"), line })),
    lastWord: unfinished === "" ? undefined : Buffer.from(unfinished, "latin1"),
  };
}

function firstInOrder(lineOf: ReadonlyMap<string, number>): [word: string, line: number][] {
  return [...lineOf].sort(([one], [other]) => (one < other ? -1 : 1)).slice(0, MAX_WORDS);
}
