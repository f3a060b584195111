import ssh2, { type AnyAuthMethod, type ParsedKey } from "ssh2";
import { CredentialsError } from "../../src/platform/errors.js";
import type { Settings } from "./kind.js";

export interface Credentials {
  username: string;
  /** The setting that holds the secret. */
  key: "password" | "privateKey";
  /** The best first. Only one is used, so that a wrong password counts once against the account. */
  methods: AnyAuthMethod[];
}

export function credentialsOf({
  username = "",
  password = "",
  privateKey,
  passphrase,
}: Settings): Credentials {
  if (privateKey) {
    const key = readPrivateKey(privateKey, passphrase);
    return { username, key: "privateKey", methods: [{ type: "publickey", username, key }] };
  }
  const methods: AnyAuthMethod[] = [{ type: "password", username, password }, typed(username, password)];
  return { username, key: "password", methods };
}

/** Many servers ask for the password at a prompt. Any later prompt is for something else, such as a code. */
function typed(username: string, password: string): AnyAuthMethod {
  const answers = [password];
  return {
    type: "keyboard-interactive",
    username,
    prompt: (_name, _instructions, _language, prompts, answer) =>
      answer(prompts.map(({ echo }) => (echo ? "" : (answers.pop() ?? "")))),
  };
}

function readPrivateKey(text: string, passphrase: string | undefined): ParsedKey {
  const key = ssh2.utils.parseKey(text, passphrase);
  if (!(key instanceof Error) && key?.isPrivateKey()) return key;
  throw new CredentialsError(
    passphrase
      ? "The source's privateKey cannot be opened with its passphrase. Check both."
      : "The source's privateKey cannot be read. Give the whole private key as ssh-keygen writes it, " +
          "and its passphrase if it has one.",
  );
}
