import { InputError } from "../../src/platform/errors.js";

const STATUSES = {
  invalidFilter: 400,
  invalidPath: 400,
  invalidSyntax: 400,
  invalidValue: 400,
  mutability: 400,
  noTarget: 400,
  uniqueness: 409,
} as const;

export type ScimType = keyof typeof STATUSES;

/** A request that cannot be carried out. Its kind is one of RFC 7644's, or else a bare HTTP status. */
export class ScimError extends InputError {
  readonly status: number;
  readonly scimType: ScimType | undefined;

  constructor(kind: ScimType | number, detail: string) {
    super(detail);
    this.status = typeof kind === "number" ? kind : STATUSES[kind];
    this.scimType = typeof kind === "number" ? undefined : kind;
  }
}

/** A piece of a request for a message, cut to a length that fits in a sentence. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}
