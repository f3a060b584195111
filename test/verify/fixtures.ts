import type { WorkerRecord, WorkerStatus } from "../../mappings/record.js";
import { withdrawAbsent } from "../../src/claims/absences.js";
import { collectClaims } from "../../src/claims/collect.js";
import type { Claim, SourcePolicy } from "../../src/verify/claim.js";
import { type Directory, emptyDirectory, workerIdOf } from "../../src/verify/directory.js";
import { type Finding, isError } from "../../src/verify/finding.js";
import type { Override } from "../../src/verify/overrides.js";
import { type Verdict, verify } from "../../src/verify/verify.js";
import { BRANCH, parseRows, type Row, writeFinding, writeRows } from "../support/notation.js";

const SOURCE = "hr";
const STATUSES = ["active", "on_leave", "suspended", "terminated"];
const DEFAULT_POLICY: SourcePolicy = {
  referenceField: "id",
  noManager: [],
  root: null,
  extraRoots: "hold",
  unresolved: "hold",
};

export function recordOf({ status = "active", ...row }: Row): WorkerRecord {
  const fault = {
    code: "invalid_record",
    field: "status",
    problem: "unreadable",
    remedy: "Mend it.",
  } as const;
  const reading = STATUSES.includes(status) ? { status: status as WorkerStatus } : { faults: [fault] };
  return { id: row.id || undefined, manager: row.manager, sa: row.sa, title: row.title, ...reading };
}

/** Feeds the verifier one full sync after another, with no database. */
export class Sandbox {
  today = "2026-03-01";
  directory: Directory = emptyDirectory(BRANCH);
  verdict!: Verdict;
  overrides: Override[] = [];
  readonly policy: SourcePolicy;
  #claims: Claim[] = [];

  constructor(policy: Partial<SourcePolicy> = {}) {
    this.policy = { ...DEFAULT_POLICY, ...policy };
  }

  sync(feed: string | WorkerRecord[]): this {
    const records = typeof feed === "string" ? parseRows(feed).map(recordOf) : feed;
    const rows = records.map((record, index) => ({ line: index + 2, record }));
    const { claims } = collectClaims(SOURCE, rows);
    const listed = new Set(claims.map((claim) => claim.workerId));
    const unlisted = this.#claims.filter((claim) => !listed.has(claim.workerId));
    const updated = [...unlisted, ...withdrawAbsent(unlisted, claims, []), ...claims];
    this.#claims = [...new Map(updated.map((claim) => [claim.workerId, claim])).values()];
    return this.verify();
  }

  verify(): this {
    const policies = new Map([[SOURCE, this.policy]]);
    const evidence = { claims: this.#claims, policies, published: this.directory, today: this.today };
    this.verdict = verify(evidence, this.overrides);
    this.directory = this.verdict.directory;
    this.overrides = this.overrides.filter((override) => !this.verdict.endedOverrides.has(override));
    return this;
  }

  get tree(): string {
    const rows = [...this.directory.accounts].flatMap(([sa, { members }]) =>
      [...members].map(([key, { manager, suspended }]) => ({
        id: workerIdOf(key),
        manager: manager ? workerIdOf(manager) : undefined,
        sa,
        status: suspended ? "suspended" : this.directory.people.get(key)?.status,
        title: this.directory.people.get(key)?.title,
      })),
    );
    return writeRows(rows);
  }

  get errors(): string[] {
    return describe(this.verdict.findings.filter(isError));
  }

  get warnings(): string[] {
    return describe(this.verdict.findings.filter((finding) => !isError(finding)));
  }
}

export function synced(...feeds: (string | WorkerRecord[])[]): Sandbox {
  const sandbox = new Sandbox();
  for (const feed of feeds) sandbox.sync(feed);
  return sandbox;
}

function describe(findings: Finding[]): string[] {
  return findings.map(({ code, workers }) => writeFinding({ code, workers: workers.map(workerIdOf) })).sort();
}
