import type { Socket } from "node:net";
import { InputError } from "../errors.js";
import type { Home } from "./home.js";
import type { Answer, CallMessage, CallName, Notify, Request, SupervisorMessage } from "./protocol.js";
import { onMessage, sendMessage } from "./socket.js";

export class SupervisorGone extends InputError {
  constructor(home: Home) {
    super(
      `The embedded services stopped unexpectedly. Run the command again; their logs are in ${home.logs}.`,
    );
  }
}

interface PendingCall {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

/** A command's line to the supervisor. */
export class SupervisorConnection {
  private readonly pending = new Map<number, PendingCall>();
  private lastId = 0;
  /** Resolves when the connection has closed, from either end. */
  readonly closed: Promise<void>;

  constructor(
    private readonly socket: Socket,
    private readonly home: Home,
    private readonly notify: Notify,
  ) {
    onMessage<SupervisorMessage>(socket, (message) => this.receive(message));
    this.closed = new Promise((resolve) => socket.on("close", () => resolve()));
    void this.closed.then(() => {
      for (const call of this.pending.values()) call.reject(new SupervisorGone(home));
    });
  }

  async call<Name extends CallName>(name: Name, request: Request<Name>): Promise<Answer<Name>> {
    if (this.socket.destroyed) throw new SupervisorGone(this.home);
    const id = ++this.lastId;
    const answer = new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
    this.socket.ref();
    sendMessage<CallMessage>(this.socket, { id, name, request });
    return (await answer) as Answer<Name>;
  }

  /** Makes a call that the supervisor may answer by stopping, in which case the result is undefined. */
  async callUnlessGone<Name extends CallName>(
    name: Name,
    request: Request<Name>,
  ): Promise<Answer<Name> | undefined> {
    try {
      return await this.call(name, request);
    } catch (error) {
      if (error instanceof SupervisorGone) return undefined;
      throw error;
    }
  }

  close(): void {
    this.socket.destroy();
  }

  private receive(message: SupervisorMessage): void {
    if ("notice" in message) {
      this.notify(message.notice);
      return;
    }
    const call = this.pending.get(message.id);
    this.pending.delete(message.id);
    // An idle lease must not keep a finished command from exiting.
    if (this.pending.size === 0) this.socket.unref();

    if ("error" in message) call?.reject(new InputError(message.error));
    else call?.resolve(message.answer);
  }
}
