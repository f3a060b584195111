import type { Instant } from "../time/instant.js";
import type { Claim } from "../verify/claim.js";
import { type ClaimHistory, type State, stateAfter, stateAt } from "./statements.js";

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
