// A program that was written against this release. `npm run test:install` compiles and runs it.
import {
  type ApiError,
  address,
  bodyOf,
  bytesOfPage,
  type Connector,
  checkRoster,
  type Decision,
  defineKind,
  type Finding,
  HttpClient,
  type Mapping,
  type Member,
  type OrgEvent,
  OrglineClient,
  type Report,
  secret,
  startWorker,
  verifyPeople,
  z,
} from "orgline";

const mapping: Mapping = { columns: { id: "No", manager: "Boss" }, extraRoots: "hold" };
const report: Report = await checkRoster({ name: "staff.csv", content: "No,Boss\n1,\n2,1\n" }, mapping);
const verdict = await verifyPeople([{ id: 1 }, { id: 2, manager: 3 }, { id: 3, manager: 2 }], { root: "1" });
const findings = verdict.findings.map(({ code, workers }: Finding) => `${code} ${workers}`);
const members = verdict.members.map(({ workerId }) => workerId);
console.log(`${report.status} ${report.counts.published}; ${findings}; ${members}`);

// The rest needs servers, and is only compiled.

const connector: Connector<{ url: string; token: string }, null> = {
  async *fetch({ url, token }, { publicOnly, signal }) {
    const reply = await new HttpClient({ signIn: token, publicOnly, signal }).get(new URL(url));
    const bytes = bytesOfPage({ kind: "own", path: "/", status: reply.status, body: reply.body });
    yield { bytes, bookmark: null, records: bodyOf(reply, z.array(z.string())).length, end: { hasEveryone: true } };
  },
  listedOn: ({ body }) => [{ key: "1", cells: { id: body.toString() } }],
};

export default {
  own: defineKind({ label: "Own", settings: { url: address, token: secret }, delivery: "pages", load: async () => connector }),
};

export async function use(url: string, token: string, decision: Decision): Promise<(Member | OrgEvent)[]> {
  const worker = await startWorker({ connectors: [new URL("own.js", import.meta.url)], env: {} });
  const client = new OrglineClient({ url, token, tenant: "default" });
  await client.upload("hr", "id\n1\n", { fileName: "staff.csv", dryRun: true });
  await client.sync("own", { incremental: true }).catch((error: ApiError) => error.code + error.status);
  await client.operate("create_sa", { name: "west" }, { reason: "New region", idempotencyKey: "west" });
  // @ts-expect-error An SA needs a name.
  await client.operate("create_sa", {}, { reason: "New region" });
  for await (const { id } of client.findings()) await client.resolve(id, decision, { reason: "Confirmed" });

  const seen: (Member | OrgEvent)[] = [];
  for await (const member of client.members({ asOf: "2026-01-01" })) {
    if ((await client.checkAccess(member.workerId, "ledger")).allowed) seen.push(member);
  }
  for await (const event of client.events(0)) seen.push(event);
  await worker.stop();
  return seen;
}
