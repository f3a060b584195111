import { FOREVER, type Instant } from "../../platform/time/instant.js";
import type { Claim } from "../verify/claim.js";
import {
  type ClaimHistory,
  type Patch,
  type State,
  stateAfter,
  stateAt,
  valuesEverStated,
} from "./statements.js";

interface Position {
  /** How many statements have been read. */
  read: number;
  state: State | undefined;
}

/** Reads claims at one instant after another, without going through each history from its start again. */
export class ClaimCursor {
  readonly #positions = new Map<ClaimHistory, Position>();

  /** Undefined before the worker is first listed. */
  claimAt(history: ClaimHistory, at: Instant): Claim | undefined {
    const { key, source, workerId, statements } = history;
    const state = statements.length === 1 ? stateAt(statements, at) : this.#advance(history, at);
    return state && { key, source, workerId, records: state.records, absent: state.absent };
  }

  /** The rows in force just before an instant, and every row and patch from then until another. */
  valuesStatedBetween(history: ClaimHistory, from: Instant, to = FOREVER): Patch["values"][] {
    const before = Math.floor(from) - 1;
    const later = history.statements.filter((statement) => statement.from > before && statement.from <= to);
    const records = this.claimAt(history, before)?.records ?? [];
    return later.length === 0
      ? records
      : [...records, ...valuesEverStated({ ...history, statements: later })];
  }

  #advance(history: ClaimHistory, at: Instant): State | undefined {
    const { statements } = history;
    let position = this.#positions.get(history);
    if (!position || (statements[position.read - 1]?.from ?? at) > at) {
      position = { read: 0, state: undefined };
      this.#positions.set(history, position);
    }
    for (let next = statements[position.read]; next && next.from <= at; next = statements[position.read]) {
      position.state = stateAfter(position.state, next);
      position.read += 1;
    }
    return position.state;
  }
}
