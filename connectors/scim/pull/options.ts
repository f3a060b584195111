import type { TransportOptions } from "../../http/transport.js";
import type { ResourceEntry } from "../journal.js";

interface ClientCredentials {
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

export interface Settings extends TransportOptions {
  groups: boolean;
  pageSize: number;
  /** Of one type. Ends the pull of a server that makes up new ids without end. */
  maxResources: number;
  /** What earlier attempts gave before they broke off. The pull gives only what is to be appended to it. */
  resumeFrom: readonly ResourceKey[];
}

export type PullOptions = Partial<Settings>;

export function settingsOf(options: PullOptions): Settings {
  return {
    ...options,
    groups: options.groups ?? true,
    pageSize: options.pageSize ?? 200,
    publicOnly: options.publicOnly ?? false,
    maxResources: options.maxResources ?? 1_000_000,
    resumeFrom: options.resumeFrom ?? [],
  };
}
