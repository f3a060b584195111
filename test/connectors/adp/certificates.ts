import { generate } from "selfsigned";

export interface KeyPair {
  cert: string;
  key: string;
}

let made: Promise<Record<"server" | "client" | "stranger", KeyPair>> | undefined;

/** Each signs itself, so each is its own authority. */
export function certificates(): NonNullable<typeof made> {
  made ??= makeAll();
  return made;
}

async function makeAll(): NonNullable<typeof made> {
  return { server: await make("server"), client: await make("client"), stranger: await make("stranger") };
}

async function make(name: string): Promise<KeyPair> {
  const pair = await generate([{ name: "commonName", value: name }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
  return { cert: pair.cert, key: pair.private };
}
