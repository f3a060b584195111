/**
 * PostgreSQL's: a lost connection, a deadlock, a shutdown, a failing disk, no room, or a standby. A cancelled
 * statement (57014) is none: whatever cancelled it would do so at every attempt.
 */
const SERVER_CODES = /^(08...|40...|57P..|58030|53100|53300|25006)$/;
const SOCKET_CODES = /^(ECONN\w+|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN)$/;
/** The driver gives these no code. */
const DRIVER_MESSAGES = /^(Connection terminated|timeout exceeded when|Client .* is not queryable)/;

/** Whether the database was at fault and not the work, so that the same work can succeed later. */
export function isDatabaseOutage(error: unknown): boolean {
  const { code = "", message = "" } = Object(error) as { code?: string; message?: string };
  return SERVER_CODES.test(code) || SOCKET_CODES.test(code) || DRIVER_MESSAGES.test(message);
}

/** Takes an error's text, which is all that a run keeps of it. */
export function isDiskFull(message: string): boolean {
  return /no space left on device|disk quota exceeded/i.test(message);
}
