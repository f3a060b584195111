import type { Socket } from "node:net";
import { InputError } from "../../errors.js";
import type { Answer, CallMessage, CallName, Request, SupervisorMessage } from "../protocol.js";
import { onMessage, sendMessage } from "../socket.js";
import type { Supervisor } from "./supervisor.js";

type Handlers = { [Name in CallName]: (request: Request<Name>) => Answer<Name> | Promise<Answer<Name>> };

/** Answers one command's calls, and ends its lease when its connection closes. */
export function serveCommand(socket: Socket, supervisor: Supervisor): void {
  const send = (message: SupervisorMessage): void => sendMessage(socket, message);
  const handlers: Handlers = {
    hold: (request) => supervisor.hold(socket, request),
    postgres: () => supervisor.usePostgres((notice) => send({ notice })),
    temporal: ({ program }) => supervisor.useTemporal(program),
    up: (request) => supervisor.up(request),
    down: () => supervisor.down(socket),
    release: () => supervisor.release(socket),
  };

  socket.on("close", () => supervisor.release(socket));
  onMessage<CallMessage>(socket, async (message) => {
    try {
      send({ id: message.id, answer: await handlers[message.name](message.request as never) });
    } catch (error) {
      console.error(error);
      const problem = error instanceof InputError ? error.message : `The embedded services failed: ${error}`;
      send({ id: message?.id, error: problem });
    }
  });
}
