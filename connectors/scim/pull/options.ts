import { setTimeout } from "node:timers/promises";
import type { ResourceEntry } from "../journal.js";

export interface ClientCredentials {
  kind: "oauth";
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  scope?: string;
}

export type Auth =
  | { kind: "bearer"; token: string }
  | { kind: "basic"; username: string; password: string }
  | ClientCredentials;

export interface ScimServer {
  /** What stands before `/Users`. */
  url: string;
  auth?: Auth;
}

export type ResourceKey = Pick<ResourceEntry, "type" | "id">;

export interface Settings {
  groups: boolean;
  pageSize: number;
  /** Refuses addresses inside a network, for when whoever names the server is not trusted with them. */
  publicOnly: boolean;
  /** For one request, up to the last byte of its reply. */
  timeoutMs: number;
  maxReplyBytes: number;
  /** Of one type. Ends the pull of a server that makes up new ids without end. */
  maxResources: number;
  /** What earlier attempts gave before they broke off. The pull gives only what is to be appended to it. */
  resumeFrom: readonly ResourceKey[];
  signal: AbortSignal | undefined;
  sleep: (milliseconds: number) => Promise<void>;
}

export type PullOptions = Partial<Settings>;

export function settingsOf(options: PullOptions): Settings {
  const { signal } = options;
  return {
    groups: options.groups ?? true,
    pageSize: options.pageSize ?? 200,
    publicOnly: options.publicOnly ?? false,
    timeoutMs: options.timeoutMs ?? 60_000,
    maxReplyBytes: options.maxReplyBytes ?? 128 * 1024 ** 2,
    maxResources: options.maxResources ?? 1_000_000,
    resumeFrom: options.resumeFrom ?? [],
    signal,
    sleep: options.sleep ?? ((milliseconds) => setTimeout(milliseconds, undefined, { signal })),
  };
}
