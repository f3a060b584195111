import { ApplicationFailure, Context } from "@temporalio/activity";
import { BusyError } from "../connectors/http/busy-error.js";
import { fetchPull } from "../src/ingest/runs/fetch-pull.js";
import { abandonFetch } from "../src/ingest/runs/fetched-pages.js";
import type { OnProgress } from "../src/ingest/runs/progress.js";
import { dropOlderSkips } from "../src/ingest/schedules/ticks.js";
import type { Database } from "../src/platform/db/database.js";
import { InputError, UnavailableError } from "../src/platform/errors.js";

const ATTEMPTS = 6;
/** An address that has given nothing is more likely wrong than down, and the user should soon hear of it. */
const ATTEMPTS_WITH_NOTHING_READ = 3;

const LONGEST_DELAY_MS = 15 * 60_000;

/** One attempt at a pull. What it throws tells Temporal whether and when to retry, and quotes nothing. */
export async function fetchPayload(database: Database, runId: number, onProgress: OnProgress): Promise<void> {
  const { cancellationSignal, info } = Context.current();
  let hasRead = false;
  const noteProgress: OnProgress = (progress) => {
    hasRead = Boolean(progress.records);
    onProgress(progress);
  };
  try {
    await fetchPull(database, runId, noteProgress, cancellationSignal);
    await dropOlderSkips(database, runId);
  } catch (error) {
    // The worker is stopping, or was thought lost. The next attempt goes on from the stored pages.
    cancellationSignal.throwIfAborted();
    if (!(error instanceof InputError)) throw error;
    const attemptsLeft = (hasRead ? ATTEMPTS : ATTEMPTS_WITH_NOTHING_READ) - info.attempt;
    const delay = error instanceof BusyError ? error.retryAfterMs : 0;
    if (error instanceof UnavailableError && attemptsLeft > 0 && delay <= LONGEST_DELAY_MS) {
      throw ApplicationFailure.create({
        message: "The source's server is unavailable.",
        type: "Unavailable",
        nextRetryDelay: delay > 0 ? delay : undefined,
      });
    }
    await abandonFetch(database, runId, error);
  }
}
