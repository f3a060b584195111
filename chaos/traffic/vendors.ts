import type { FakeBambooHr } from "../../test/connectors/bamboohr/fake-bamboohr.js";
import { emailOf, RECRUITER } from "./roster.js";
import type { ChaosTenant } from "./tenant.js";
import { requestRun, requireStatus, type Write, type Writing } from "./write.js";

/** Where there is a schedule, nothing else may bring the hire, so a lost schedule shows. */
const isTold = ({ vendor, isScheduled }: ChaosTenant): boolean => vendor !== undefined && !isScheduled;

export const VENDOR_WRITES: Write[] = [
  { kind: "vendor's webhook", suits: isTold, send: hireAndTell },
  { kind: "pull", suits: isTold, send: hireAndPull },
  { kind: "change found by a schedule", suits: ({ isScheduled }) => isScheduled, send: hireInSilence },
];

function hire({ vendor, ledger }: ChaosTenant): string {
  const row = { id: ledger.nextId(""), manager: RECRUITER };
  vendor?.put({ ...row, email: emailOf(row.id) });
  ledger.expect(row);
  return row.id;
}

async function hireAndTell({ tenant, client }: Writing): Promise<boolean> {
  const id = hire(tenant);
  const vendor = tenant.vendor as FakeBambooHr;
  requireStatus(
    await client.send(() => ({ path: `/webhooks/${tenant.name}/hr`, ...vendor.webhookFor(id) })),
    200,
  );
  return true;
}

async function hireAndPull(writing: Writing): Promise<boolean> {
  hire(writing.tenant);
  await requestRun(writing, { path: "sources/hr/syncs", body: {} });
  return true;
}

async function hireInSilence({ tenant }: Writing): Promise<boolean> {
  hire(tenant);
  return true;
}
