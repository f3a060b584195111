import { emailOf, RECRUITER } from "./roster.js";
import { requireStatus, type Write, type Writing } from "./write.js";

const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

export const PUSH_WRITES: Write[] = [
  { kind: "SCIM create", send: createUser },
  { kind: "SCIM change", suits: ({ ledger }) => ledger.scimIds.size > 0, send: changeTitle },
  { kind: "SCIM deactivation", suits: ({ ledger }) => ledger.scimIds.size > 0, send: deactivate },
];

async function createUser({ tenant, client, random }: Writing): Promise<boolean> {
  const { ledger, scimToken: token } = tenant;
  const id = ledger.nextId("S");
  const isFaulty = random.below(5) === 0;
  const manager = emailOf(isFaulty ? `nobody-${id}` : RECRUITER);
  const body = { userName: emailOf(id), [ENTERPRISE]: { employeeNumber: id, manager } };
  if (isFaulty) ledger.held.add(id);

  const reply = await client.send<{ id: string }>(() => ({ path: "/scim/v2/Users", token, body }));
  // A conflict says that an attempt whose answer was lost had been committed.
  const user = requireStatus(reply, 201, 409);
  ledger.traces.push(new RegExp(`"method":"POST".*"employeeNumber":"${id}"`, "g"));
  if (isFaulty) return true;
  ledger.expect({ id, manager: RECRUITER });
  if (reply.status === 201) ledger.scimIds.set(id, user.id);
  return true;
}

/** The last title must win, in whatever batches the changes are published. */
async function changeTitle({ tenant, client, random }: Writing): Promise<boolean> {
  const { ledger, scimToken: token } = tenant;
  const [id, scimId] = random.pick([...ledger.scimIds].slice(0, 2));
  const title = ledger.nextId("Grade ");
  const body = { Operations: [{ op: "replace", path: "title", value: title }] };
  const reply = await client.send(() => ({ method: "PATCH", path: `/scim/v2/Users/${scimId}`, token, body }));
  requireStatus(reply, 200, 204);
  ledger.expect({ id, title });
  return true;
}

/** No change that comes before or after it may bring them back. */
async function deactivate({ tenant, client }: Writing): Promise<boolean> {
  const { ledger, scimToken: token } = tenant;
  const [id, scimId] = [...ledger.scimIds].at(-1) as [string, string];
  if (ledger.leavers.has(id)) return false;
  const body = { Operations: [{ op: "replace", path: "active", value: false }] };
  const reply = await client.send(() => ({ method: "PATCH", path: `/scim/v2/Users/${scimId}`, token, body }));
  requireStatus(reply, 200, 204);
  ledger.leavers.add(id);
  return true;
}
