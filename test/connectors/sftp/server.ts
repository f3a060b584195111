import { lstatSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import ssh2, { type AuthContext, type ParsedKey, type SFTPWrapper } from "ssh2";
import { onTestFinished } from "vitest";
import { TestFolder } from "../folder/fixtures.js";

const { generateKeyPairSync, parseKey, sftp: protocol } = ssh2.utils;
const { OK, EOF, NO_SUCH_FILE, PERMISSION_DENIED } = protocol.STATUS_CODE;

export const PASSWORD = "correct-horse-battery";

export function newKey(
  type: "ed25519" | "ecdsa" | "rsa",
  passphrase?: string,
): { private: string; public: string } {
  const bits = type === "rsa" ? 1024 : 256;
  const sealing = passphrase && { passphrase, cipher: "aes256-ctr", rounds: 1 };
  const pair = generateKeyPairSync(type, { bits, ...sealing });
  // ssh2 writes about one Ed25519 key in 256 without its leading zero, and cannot read that back.
  return parseKey(pair.private, passphrase) instanceof Error ? newKey(type, passphrase) : pair;
}

export const HOST_KEYS = [newKey("ed25519"), newKey("ecdsa"), newKey("rsa")] as const;

/** A real SSH server on loopback, whose root and home are a temporary folder. */
export class SshServer {
  readonly folder = new TestFolder();
  readonly sockets = new Set<Socket>();
  /** The method of each attempt to sign in. */
  readonly signIns: string[] = [];
  methods: AuthContext["method"][] = ["password", "keyboard-interactive", "publickey"];
  authorizedKey = "";
  connections = 0;
  mostInOneReply = Number.POSITIVE_INFINITY;
  /** Is told of each read, and may refuse it. */
  onRead = (_position: number): "answer" | "deny" | "ignore" => "answer";
  url = "";

  static async start(): Promise<SshServer> {
    const server = new SshServer();
    const ssh = new ssh2.Server({ hostKeys: HOST_KEYS.map((key) => key.private) }, (client) => {
      client.on("error", () => client.end());
      client.on("authentication", (attempt) => server.#authenticate(attempt));
      client.on("session", (accept) => accept().on("sftp", (start) => server.#serve(start())));
    });
    const listener = createServer({ noDelay: true }, (socket) => {
      server.connections += 1;
      server.sockets.add(socket.on("close", () => server.sockets.delete(socket)));
      ssh.injectSocket(socket);
    });
    await new Promise<void>((resolve) => listener.listen(0, "127.0.0.1", resolve));
    server.url = `sftp://127.0.0.1:${(listener.address() as AddressInfo).port}`;
    onTestFinished(() => {
      listener.close();
      server.hangUp();
    });
    return server;
  }

  hangUp(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  #authenticate(attempt: AuthContext): void {
    this.signIns.push(attempt.method);
    const decide = (isRight: boolean): void =>
      isRight && attempt.username === "hr" ? attempt.accept() : attempt.reject(this.methods);
    if (attempt.method === "password") decide(attempt.password === PASSWORD);
    else if (attempt.method === "keyboard-interactive") {
      attempt.prompt({ prompt: "Password: ", echo: false }, ([answer]) => decide(answer === PASSWORD));
    } else if (attempt.method === "publickey") {
      const { key, blob, signature, hashAlgo } = attempt;
      const known = parseKey(this.authorizedKey) as ParsedKey;
      const isKnown = key.data.equals(known.getPublicSSH());
      decide(isKnown && (!signature || known.verify(blob as Buffer, signature, hashAlgo) === true));
    } else decide(false);
  }

  #serve(sftp: SFTPWrapper): void {
    const local = (path: string | Buffer): string => join(this.folder.path, String(path));
    const unlisted = new Map<string, string[]>();
    const opened = new Map<string, Buffer>();
    const orMissing = (id: number, answer: () => void): void => {
      try {
        answer();
      } catch {
        sftp.status(id, NO_SUCH_FILE);
      }
    };
    sftp.on("STAT", (id, path) => orMissing(id, () => sftp.attrs(id, attributesOf(statSync(local(path))))));
    sftp.on("OPENDIR", (id, path) => {
      unlisted.set(path, readdirSync(local(path)));
      sftp.handle(id, Buffer.from(path));
    });
    sftp.on("READDIR", (id, handle) => {
      const filename = unlisted.get(String(handle))?.pop();
      if (!filename) return sftp.status(id, EOF);
      const attrs = attributesOf(lstatSync(join(local(handle), filename)));
      sftp.name(id, [{ filename, longname: filename, attrs }]);
    });
    sftp.on("OPEN", (id, path) =>
      orMissing(id, () => {
        opened.set(path, readFileSync(local(path)));
        sftp.handle(id, Buffer.from(path));
      }),
    );
    sftp.on("READ", (id, handle, position, length) => {
      const verdict = this.onRead(position);
      if (verdict === "deny") sftp.status(id, PERMISSION_DENIED);
      if (verdict !== "answer") return;
      const bytes = opened
        .get(String(handle))
        ?.subarray(position, position + Math.min(length, this.mostInOneReply));
      if (bytes?.length) sftp.data(id, bytes);
      else sftp.status(id, EOF);
    });
    sftp.on("CLOSE", (id) => sftp.status(id, OK));
  }
}

function attributesOf({ mode, uid, gid, size, mtimeMs }: Stats) {
  const mtime = Math.floor(mtimeMs / 1000);
  return { mode, uid, gid, size, atime: mtime, mtime };
}
