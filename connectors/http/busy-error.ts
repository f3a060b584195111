import { UnavailableError } from "../../src/platform/errors.js";

/** The server has said when it may be asked again. */
export class BusyError extends UnavailableError {
  readonly retryAfterMs: number;

  constructor(message: string, retryAfterMs: number) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}
