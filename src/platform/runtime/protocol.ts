// What a command and the supervisor say to each other: one JSON document a line.

export interface WorkerLaunch {
  command: string[];
  env: NodeJS.ProcessEnv;
}

export interface RunningPostgres {
  url: string;
  dataFolder: string;
}

export interface Calls {
  /** Keeps the services running for as long as this connection is open. */
  hold(request: { isBackgroundWorker: boolean }): true;
  postgres(request: null): RunningPostgres;
  /** Answers null when the server is not running and no program was named to start it with. */
  temporal(request: { program?: string }): { address: string } | null;
  up(request: { servers: string; worker: WorkerLaunch }): { alreadyRunning: boolean };
  down(request: null): { commandsInFlight: number };
  /** The last holder gets no answer: the connection closes once everything has stopped. */
  release(request: null): null;
}

export type CallName = keyof Calls;
export type Request<Name extends CallName> = Parameters<Calls[Name]>[0];
export type Answer<Name extends CallName> = ReturnType<Calls[Name]>;

export interface CallMessage {
  id: number;
  name: CallName;
  request: unknown;
}

export type SupervisorMessage =
  { id: number; answer: unknown } | { id: number; error: string } | { notice: string };

/** Tells the user about something slow or surprising. */
export type Notify = (message: string) => void;
