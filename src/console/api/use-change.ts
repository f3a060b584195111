import { useMutation } from "@tanstack/react-query";
import { type RefObject, useRef } from "react";
import { ApiError, send, UnansweredError } from "./client.js";
import type { Run } from "./documents.js";
import { awaitRun } from "./runs.js";

/** The ways to send a change. Each is safe to repeat. */
export interface Server {
  send<Answer>(method: string, path: string, body?: object): Promise<Answer>;
  /** Gives the run's id. */
  startRun(path: string, body: object, method?: string): Promise<string>;
  /** Waits for the run to end, and throws if it fails. */
  completeRun(path: string, body: object, method?: string): Promise<Run>;
}

export interface Change<Answer = unknown, Input = void> {
  data: Answer | undefined;
  error: Error | null;
  isPending: boolean;
  /** An answer was lost, and it is not known yet whether the change was made. */
  isInDoubt: boolean;
  mutate(input: Input): void;
  /** Sends the last request again, exactly as it was. */
  resend(): void;
  reset(): void;
}

interface Sent {
  request: string;
  key: string;
}

/** None of these says whether an earlier attempt arrived. */
const INCONCLUSIVE = ["unreachable", "unavailable", "request_in_progress", "rate_limited", "internal_error"];
const RETRIES = 2;

/**
 * Every change goes through this. A request keeps its `Idempotency-Key` until it succeeds, so after a lost
 * answer it is sent again, and the server says what the first attempt did.
 */
export function useChange<Answer, Input = void>(
  perform: (server: Server, input: Input) => Promise<Answer>,
  onSuccess?: (answer: Answer, input: Input) => unknown,
): Change<Answer, Input> {
  const last = useRef<Sent>(undefined);
  const mutation = useMutation({
    // The attempt holds its own `perform`, so that a retry does not pick up what was typed since.
    mutationFn: (attempt: { perform: typeof perform; input: Input }) =>
      attempt.perform(serverWith(last), attempt.input).catch((error: unknown) => {
        throw error instanceof ApiError && INCONCLUSIVE.includes(error.code)
          ? new UnansweredError(error)
          : error;
      }),
    retry: (failures, error) => error instanceof UnansweredError && failures < RETRIES,
    retryDelay: (failures) => 300 * 3 ** failures,
    onSuccess: (answer, { input }) => {
      last.current = undefined;
      return onSuccess?.(answer, input);
    },
  });
  const { data, error, failureReason, isPending, variables, reset } = mutation;
  return {
    data,
    error,
    isPending,
    isInDoubt: (error ?? failureReason) instanceof UnansweredError,
    mutate: (input) => mutation.mutate({ perform, input }),
    resend: () => variables && mutation.mutate(variables),
    reset,
  };
}

function serverWith(last: RefObject<Sent | undefined>): Server {
  const server: Server = {
    send(method, path, body) {
      const request = JSON.stringify([method, path, body]);
      if (last.current?.request !== request) last.current = { request, key: newKey() };
      return send(method, path, body, last.current.key);
    },
    startRun: async (path, body, method = "POST") =>
      (await server.send<{ runId: string }>(method, path, body)).runId,
    completeRun: async (path, body, method) => awaitRun(await server.startRun(path, body, method)),
  };
  return server;
}

/** Not `crypto.randomUUID`, which a page that is served over plain HTTP does not have. */
function newKey(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("-");
}
