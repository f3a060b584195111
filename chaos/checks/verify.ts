import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import type { InvariantResult } from "../../src/governance/integrity/invariants.js";
import { PROGRAM } from "../rig/member.js";

interface Audit {
  error?: string;
  tenants?: { tenant: string; invariants: InvariantResult[] }[];
}

/** Runs `orgline verify` on all tenants, and gives what it found broken. */
export async function findBrokenInvariants(env: NodeJS.ProcessEnv, tenantCount: number): Promise<string[]> {
  const command = spawn(process.execPath, [PROGRAM, "verify", "--json"], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const { tenants = [], error }: Audit = JSON.parse(await text(command.stdout));
  if (tenants.length < tenantCount) return [`It checked ${tenants.length} tenants. ${error ?? ""}`];
  return tenants.flatMap(({ tenant, invariants }) =>
    invariants
      .filter(({ violations }) => violations.length > 0)
      .map(({ invariant }) => `${tenant}: ${invariant}`),
  );
}
