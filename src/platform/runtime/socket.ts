import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm, symlink } from "node:fs/promises";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Home } from "./home.js";

export const SOCKET_NAME = "supervisor.sock";

/** A socket's address holds 107 bytes on Linux and 103 on macOS. */
const LONGEST_SOCKET_PATH = 103;
const NOBODY_LISTENS = ["ENOENT", "ECONNREFUSED", "ECONNRESET"];

/** Connects to the home's supervisor, if one is listening. */
export async function connectToSupervisor(home: Home): Promise<Socket | undefined> {
  const path = join(home.run, SOCKET_NAME);
  if (!existsSync(path)) return undefined;
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return await tryConnect(path);

  const shortFolder = await mkdtemp("/tmp/orgline-");
  try {
    const shortPath = join(shortFolder, SOCKET_NAME);
    await symlink(path, shortPath);
    return await tryConnect(shortPath);
  } finally {
    await rm(shortFolder, { recursive: true });
  }
}

async function tryConnect(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
  } catch (error) {
    if (NOBODY_LISTENS.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
  return socket.on("error", () => socket.destroy());
}

export function sendMessage<Message>(socket: Socket, message: Message): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** A broken connection or a garbled line ends in the socket's `close` event, like any other hang-up. */
export function onMessage<Message>(socket: Socket, receive: (message: Message) => void): void {
  const lines = createInterface({ input: socket });
  lines.on("error", () => socket.destroy());
  lines.on("line", (line) => {
    try {
      receive(JSON.parse(line));
    } catch {
      socket.destroy();
    }
  });
}
