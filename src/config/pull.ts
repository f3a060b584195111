import { z } from "zod";
import { parseUrl } from "../../connectors/scim/pull/addresses.js";
import type { Auth } from "../../connectors/scim/pull/options.js";
import { text } from "../../mappings/config-schema.js";
import { InputError } from "../errors.js";
import { type Sealed, seal, unseal } from "../runtime/secrets.js";

export const SECRET_KEYS = ["token", "password", "clientSecret"] as const;
export type SecretKey = (typeof SECRET_KEYS)[number];

const SIGN_INS = [["token"], ["username", "password"], ["tokenUrl", "clientId", "clientSecret"]] as const;
const VARIABLE = /\$\{([A-Za-z_]\w*)\}/g;

const address = text.refine(isAddress, "must be an http or https URL with no credentials in it.");

/** Unlike other text, it is neither trimmed nor normalised. */
const secret = z.string("must be text.").min(1, "must not be blank.");

const PAGE_SIZE_RULE = "must be a whole number from 1 to 10000.";
const pageSize = z
  .union([z.number(), z.string().transform(Number)], PAGE_SIZE_RULE)
  .refine((size) => Number.isInteger(size) && size >= 1 && size <= 10_000, PAGE_SIZE_RULE);

/** The keys of a source that say where and how it is pulled. */
export const pullShape = {
  url: address.optional().describe("What stands before /Users. Without it a SCIM source is pushed to."),
  token: secret.optional(),
  username: text.optional(),
  password: secret.optional(),
  tokenUrl: address.optional(),
  clientId: text.optional(),
  clientSecret: secret.optional(),
  groups: z
    .union([z.boolean(), z.stringbool({ truthy: ["true"], falsy: ["false"] })], "must be true or false.")
    .optional(),
  pageSize: pageSize.optional().describe("How many resources to ask for at once. The default is 200."),
};

type WrittenPull = z.output<z.ZodObject<typeof pullShape>>;
export type SealedSecrets = Partial<Record<SecretKey, Sealed>>;

function isAddress(value: string): boolean {
  try {
    return Boolean(parseUrl(value, "address"));
  } catch {
    return false;
  }
}

/** Refuses keys that do not go together. */
export function checkPull(
  source: WrittenPull & { kind: string; path?: string },
  context: z.RefinementCtx,
): void {
  const refuse = (key: string, message: string) => context.addIssue({ code: "custom", path: [key], message });
  const isGiven = (key: keyof WrittenPull): boolean => source[key] !== undefined;
  const [first] = (Object.keys(pullShape) as (keyof WrittenPull)[]).filter(isGiven);

  if (source.kind === "scim" && source.path !== undefined)
    refuse("path", "is not for a source of kind scim.");
  if (first === undefined) return;
  if (source.kind !== "scim") refuse(first, "needs `kind: scim`.");
  else if (!isGiven("url")) refuse(first, "is for a source that is pulled. Give its url too.");

  const [way, rival] = SIGN_INS.filter((keys) => keys.some(isGiven));
  if (way && rival) refuse(rival[0], `cannot be used with ${way[0]}. Keep one way to sign in.`);
  else if (way && !way.every(isGiven)) refuse(way.find(isGiven) ?? "", `needs all of ${way.join(", ")}.`);
}

/** The first key, if any, that would have a variable of this process read. */
export function variableKey(written: WrittenPull): SecretKey | undefined {
  return SECRET_KEYS.find((key) => written[key]?.match(VARIABLE));
}

export function sealSecrets(written: WrittenPull): SealedSecrets {
  const sealed: SealedSecrets = {};
  for (const key of SECRET_KEYS) {
    const value = written[key]?.replace(VARIABLE, (_, name: string) => readVariable(key, name));
    if (value !== undefined) sealed[key] = seal(value);
  }
  return sealed;
}

function readVariable(key: SecretKey, name: string): string {
  const value = process.env[name];
  if (typeof value === "string" && value !== "") return value;
  throw new InputError(
    `The source's ${key} names the variable ${name}, which is not set. Set it and try again.`,
  );
}

export function withoutSecrets<Config extends Partial<Record<SecretKey, unknown>>>(
  config: Config,
): Omit<Config, SecretKey> {
  const { token, password, clientSecret, ...rest } = config;
  return rest;
}

export function authOf(config: Omit<WrittenPull, SecretKey> & SealedSecrets): Auth | undefined {
  const { token, username, password, tokenUrl, clientId, clientSecret } = config;
  if (token) return { kind: "bearer", token: unseal(token) };
  if (username && password) return { kind: "basic", username, password: unseal(password) };
  if (!tokenUrl || !clientId || !clientSecret) return undefined;
  return { kind: "oauth", tokenUrl, clientId, clientSecret: unseal(clientSecret) };
}
