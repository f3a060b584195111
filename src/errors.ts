/**
 * A problem that the user can mend. The message names the cause and the remedy, so it is shown
 * as it is, with no stack trace, and the step that raised it is never retried.
 */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** What the user named is not there. */
export class NotFoundError extends InputError {}

/** A service that the work needs cannot be reached. The same request may succeed later. */
export class UnavailableError extends InputError {}

/** A server has refused a source's credentials, so asking again would only lock the account. */
export class CredentialsError extends InputError {}

/** What a decision rested on is no longer so. */
export class ConflictError extends InputError {
  constructor(
    readonly code: "already_decided" | "data_moved",
    message: string,
  ) {
    super(message);
  }
}
