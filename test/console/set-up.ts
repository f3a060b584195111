import type { Role } from "../../src/api/tokens/roles.js";
import { createPersonToken, createToken } from "../../src/api/tokens/tokens.js";
import { fileApi } from "../support/api.js";
import { fileBrowser, PHONE, type Tab } from "../support/browser/tab.js";
import type { TestTenant } from "../support/tenant.js";

export const HEADER = "id,name,manager,title,department";

export const STAFF = [
  HEADER,
  "1,Ida Holm,,Chief,Board",
  "2,Ana Ruiz,1,Head of Supply,Supply",
  "3,Bo Berg,2,Buyer,Supply",
  "4,Cy Dahl,3,Clerk,Supply",
  "5,Zoë Ek,1,Head of Sales,Sales",
];

/** A server with a worker, and a browser, for the tests of one file. */
export async function fileConsole() {
  const api = await fileApi();
  const openTab = await fileBrowser();
  const url = await api.serve({ allows: ["private-addresses"] });

  /** A tab that is signed in, at a page of the tenant. */
  async function visit(
    tenant: TestTenant,
    path: string,
    {
      role = "operator",
      name = "Robin",
      ...look
    }: { role?: Role; name?: string } & Parameters<typeof openTab>[1] = {},
  ): Promise<Tab> {
    const { token } = await createToken(
      api.database,
      { tenantId: tenant.id, actor: "set-up" },
      { role, name },
    );
    const tab = await openTab(url, { token, ...look });
    await tab.go(`/t/${encodeURIComponent(tenant.name)}${path}`);
    return tab;
  }
  /** As a member, on a phone. */
  async function visitAs(tenant: TestTenant, person: string, path: string): Promise<Tab> {
    const keeper = { tenantId: tenant.id, actor: "set-up" };
    const { token } = await createPersonToken(api.database, keeper, { role: "member", person });
    const tab = await openTab(url, { token, viewport: PHONE });
    await tab.go(`/t/${tenant.name}${path}`);
    return tab;
  }

  return { api, url, openTab, visit, visitAs };
}
