import { isDeepStrictEqual } from "node:util";
import type { Payload } from "../../../../connectors/connector.js";
import { MAX_ROW_BYTES } from "../../../../connectors/file/limits.js";
import type { Lines } from "../../../engine/claims/collect.js";

const NEW = -1;

/** A file's lines, set against those of an earlier one. They are compared as bytes, and never decoded. */
export class LineMatch {
  /** For each line below the header, the index of the same row in the earlier file's `Lines`. */
  readonly #rows: number[] = [];
  readonly #isStillThere: Uint8Array;
  /** How many lines are new. */
  changed = 0;

  private constructor(
    private readonly known: Lines,
    private readonly top: number,
    private readonly lines: string[],
    rowOf: ReadonlyMap<string, number>,
  ) {
    this.#isStillThere = new Uint8Array(known.lines.length);
    for (let index = top; index < lines.length; index++) {
      const row = rowOf.get(lines[index] as string);
      const isKnown = row !== undefined && !this.#isStillThere[row];
      this.#rows.push(isKnown ? row : NEW);
      if (isKnown) this.#isStillThere[row] = 1;
      else if (!isBlank(lines[index] as string)) this.changed += 1;
    }
  }

  /** Undefined unless the two have one header, and each line below the earlier one's was a whole row. */
  static of(earlier: string[], known: Lines, lines: string[]): LineMatch | undefined {
    const top = known.lines.reduce((first, line) => Math.min(first, line), earlier.length) - 1;
    if (!isDeepStrictEqual(earlier.slice(0, top), lines.slice(0, top))) return undefined;
    const rowOf = new Map<string, number>();
    known.lines.forEach((line, row) => {
      rowOf.set(earlier[line - 1] ?? "", row);
    });
    const filled = earlier.filter((text, index) => index >= top && !isBlank(text)).length;
    if (filled !== known.lines.length || rowOf.has("") || rowOf.has("\r")) return undefined;
    return new LineMatch(known, top, lines, rowOf);
  }

  /** The workers who had a line that is no longer there. */
  listBereft(): string[] {
    return this.known.workerIds.filter((_, row) => !this.#isStillThere[row]);
  }

  /** Keeps the header, the new lines and those of these workers. The rest are left blank, so none moves. */
  excerpt(workerIds: ReadonlySet<string>): { text: string; keptLines: number[]; omitted: Lines } {
    const { known, top } = this;
    const omitted: Lines = { workerIds: [], records: [], lines: [] };
    const keptLines: number[] = [];
    const texts = this.lines.map((text, index) => {
      if (index < top || isBlank(text)) return text;
      const row = this.#rows[index - top] as number;
      const workerId = row === NEW ? undefined : known.workerIds[row];
      if (workerId === undefined || workerIds.has(workerId)) {
        keptLines.push(index + 1);
        return text;
      }
      omitted.workerIds.push(workerId);
      omitted.records.push(known.records[row] ?? 0);
      omitted.lines.push(index + 1);
      return "";
    });
    return { text: texts.join("\n"), keptLines, omitted };
  }

  isNew(line: number): boolean {
    return this.#rows[line - 1 - this.top] === NEW;
  }

  /** A file that was cut off ends in such a line, and only all the others can show it. */
  get endsInNewLine(): boolean {
    return this.isNew(this.lines.length) && !isBlank(this.lines.at(-1) ?? "");
  }
}

function isBlank(line: string): boolean {
  return line === "" || line === "\r";
}

/** One character for each byte. */
export async function readLines(payload: Payload): Promise<string[]> {
  const lines: string[] = [];
  let unfinished = "";
  for await (const bytes of payload.open()) {
    const pieces = bytes.toString("latin1").split("\n");
    pieces[0] = unfinished + pieces[0];
    unfinished = pieces.pop() as string;
    for (const piece of pieces) lines.push(piece);
    if (unfinished.length > 2 * MAX_ROW_BYTES) return [];
  }
  lines.push(unfinished);
  return lines;
}
