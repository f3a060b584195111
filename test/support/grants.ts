import { listApprovals } from "../../src/governance/approvals/approvals.js";
import { Store } from "../publish/operations/store.js";
import type { fileApi } from "./api.js";
import type { TestTenant } from "./tenant.js";

type Api = Awaited<ReturnType<typeof fileApi>>;

export const EVERYTHING = {
  team: true,
  token: true,
  projects: 1,
  roles: 1,
  title: "Acting lead",
  requests: ["PENDING_APPROVAL"],
};

/** Gives a worker one of each thing that ends with their employment. The result tells which they still have. */
export async function grantEverything(api: Api, tenant: TestTenant, worker: string) {
  const store = new Store(tenant);
  await store.createTeam("Payroll", worker, "payroll");
  const own = await api.person(tenant, worker);
  await store.run("set_record", { type: "project", subject: "apollo" });
  await store.run("set_record", { type: "project_membership", subject: worker, object: "apollo" });
  await store.run("set_record", { type: "role", subject: "auditor" });
  await store.run("set_record", { type: "role_assignment", subject: worker, object: "auditor" });
  await tenant.request({ worker, field: "title", value: EVERYTHING.title });
  await store.run("submit_approval", { worker, action: "Travel", route: "manager" });
  const admin = await api.client(tenant);
  const count = async (path: string) => (await admin("GET", `/api/v1/graph/${path}`)).body.items.length;

  return async () => ({
    team: (await store.team("Payroll")).split(" ").includes(worker),
    token: (await own("GET", "/api/v1/approvals")).status === 200,
    projects: await count("project_membership?object=apollo"),
    roles: await count("role_assignment?object=auditor"),
    title: (await tenant.members()).find(({ workerId }) => workerId === worker)?.title,
    requests: (await store.read((view) => listApprovals(view, {}))).map(({ status }) => status),
  });
}

export const NOTHING = { team: false, token: false, projects: 0, roles: 0, requests: ["CANCELLED"] };
