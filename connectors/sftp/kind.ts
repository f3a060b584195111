import { text } from "../../src/platform/schema/parts.js";
import { rules } from "../folder/rules.js";
import { checkSignIn, defineKind, type SettingsOf, secret } from "../kind.js";
import { webhookSecret } from "../records/secret.js";
import { pinsOf } from "./host-key.js";
import { locationOf } from "./url.js";

const HOST_KEY = "the server's SHA256 fingerprint or public key, as ssh-keygen -l or ssh-keyscan prints it";
/** A value that names a variable or a file is not known yet. */
const NAMED = /^\$\{.+\}$/;

const settings = {
  url: text
    .refine(locationOf, "must be like sftp://host:22/folder, with no user, password or query in it.")
    .meta({ format: "uri", description: "A file, or a folder whose newest file is taken." }),
  username: text.optional(),
  password: secret.optional(),
  privateKey: secret.optional(),
  passphrase: secret.optional(),
  hostKey: text
    .refine((given) => NAMED.test(given) || pinsOf(given).length > 0, `must be ${HOST_KEY}.`)
    .optional()
    .describe(`Required: ${HOST_KEY}.`),
  ...rules,
  webhookSecret,
};

export type Settings = SettingsOf<typeof settings>;

export const sftp = defineKind({
  label: "SFTP",
  settings,
  check(given, refuse) {
    if (!given.username) refuse("username", "is missing. Give the name to sign in with.");
    if (!checkSignIn(given, [["password"], ["privateKey"]], refuse)) {
      refuse("password", "is missing. Give one, or a privateKey.");
    }
    if (given.passphrase && !given.privateKey) refuse("passphrase", "is for a privateKey. Give that too.");
    if (!given.hostKey) refuse("hostKey", `is missing. Give ${HOST_KEY}.`);
  },
  delivery: "file",
  load: () => import("./connector.js"),
});
