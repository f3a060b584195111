import type { AuthHandlerMiddleware, ServerHostKeyAlgorithm } from "ssh2";
import { CredentialsError, InputError } from "../../src/platform/errors.js";
import { Connection, type Reach } from "./connection.js";
import type { Credentials } from "./credentials.js";
import { type HostKey, hostKeyOf } from "./host-key.js";

type SshError = Error & { level?: string; code?: unknown };

const KEY_TYPES = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "ssh-rsa",
];
const SIGN_IN_TIMEOUT_MS = 20_000;
/** Keeps a firewall from dropping the connection during the quiet time. */
const KEEPALIVE_MS = 15_000;
/** The reasons with which servers hang up on a bad sign-in (RFC 4253, section 11.1). */
const REFUSALS: unknown[] = [2, 14, 15];

class UnknownKey extends Error {
  constructor(readonly offered: HostKey) {
    super();
  }
}

/** The two sides have no cipher, key exchange or type of host key in common. */
class NothingInCommon extends InputError {}

/**
 * A server shows one of its keys in each handshake, and a fingerprint does not say of which type it is.
 * So each type is asked for in turn, until one shows a pinned key.
 */
export async function signIn(reach: Reach, pins: HostKey[], credentials: Credentials): Promise<Connection> {
  const isPinned = (type: string): boolean => pins.some((pin) => pin.type === type);
  let types = [...KEY_TYPES.filter(isPinned), ...KEY_TYPES.filter((type) => !isPinned(type))];
  const offered: HostKey[] = [];
  for (;;) {
    const connection = new Connection(reach);
    try {
      await shakeHands(connection, types, pins, credentials);
      return connection;
    } catch (error) {
      if (error instanceof NothingInCommon && offered.length > 0) throw mismatch(connection, offered);
      if (!(error instanceof UnknownKey)) throw error;
      offered.push(error.offered);
      const untried = types.filter((type) => type !== error.offered.type);
      if (untried.length === 0 || untried.length === types.length) throw mismatch(connection, offered);
      types = untried;
    }
  }
}

function shakeHands(
  connection: Connection,
  types: string[],
  pins: HostKey[],
  { username, key, methods }: Credentials,
): Promise<void> {
  const { client, socket, server } = connection;
  const refuse = (why: string): void => connection.fail(new CredentialsError(`${server} ${why}`));
  const refused = `refused the sign-in as "${username}". Check the source's username and ${key}.`;
  let stage: "handshake" | "sent" | "ready" = "handshake";

  const hostVerifier = (shown: Buffer): boolean => {
    const offered = hostKeyOf(shown);
    const isKnown = pins.some(({ fingerprint }) => fingerprint === offered.fingerprint);
    if (!isKnown && stage === "handshake") connection.fail(new UnknownKey(offered));
    return isKnown;
  };
  const authHandler: AuthHandlerMiddleware = (accepted, isPartial, next) => {
    if (!accepted) return next({ type: "none", username });
    if (isPartial) return refuse(`wants more than the ${key}. Ask for an account with one way to sign in.`);
    if (stage === "sent") return refuse(refused);
    const method = methods.find(({ type }) => accepted.includes(type));
    if (!method)
      return refuse(`takes no ${key} for "${username}". Give the source the other way to sign in.`);
    stage = "sent";
    next(method);
  };
  client.on("change password", () => refuse("says that the password has expired. Set a new one."));
  client.on("error", ({ level, code, message }: SshError) => {
    if (stage === "sent" && REFUSALS.includes(code)) return refuse(refused);
    const lacking = level === "handshake" && /no matching (.+)/.exec(message)?.[1];
    if (!lacking) return connection.fail(connection.unavailable("the SSH connection broke off"));
    connection.fail(new NothingInCommon(`${server} has no ${lacking} that Orgline knows. Have it updated.`));
  });

  return connection.ask((done) => {
    client.on("ready", () => {
      stage = "ready";
      done();
    });
    const algorithms = { serverHostKey: types.flatMap(algorithmsOf) };
    const timing = { readyTimeout: 0, keepaliveInterval: KEEPALIVE_MS };
    client.connect({ sock: socket, username, algorithms, hostVerifier, authHandler, ...timing });
  }, SIGN_IN_TIMEOUT_MS);
}

function algorithmsOf(type: string): ServerHostKeyAlgorithm[] {
  return type === "ssh-rsa" ? ["rsa-sha2-512", "rsa-sha2-256", type] : [type as ServerHostKeyAlgorithm];
}

function mismatch({ server }: Connection, offered: HostKey[]): InputError {
  return new InputError(
    `${server} does not have the source's hostKey, so no credentials were sent. ` +
      `It offered ${offered.map(({ fingerprint }) => fingerprint).join(", ")}. ` +
      "Ask its owner whether the key has changed, and only then set hostKey to the new one.",
  );
}
