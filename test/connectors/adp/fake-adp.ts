import type { RequestListener, Server } from "node:http";
import { createServer } from "node:https";
import type { TLSSocket } from "node:tls";
import {
  type Answer,
  type Call,
  FakeVendor,
  hmacOf,
  namesOf,
  type Person,
  type Webhook,
} from "../hris/fake-vendor.js";
import { certificates } from "./certificates.js";

const CLIENT = { clientId: "test-client", clientSecret: "test-secret" };
const QUEUE = "/core/v1/event-notification-messages";

/** Serves only over mutual TLS. */
export class FakeAdp extends FakeVendor {
  isSubscribed = true;
  readonly tokens = new Set<string>();
  /** How many messages have been deleted. */
  taken = 0;
  #tls: object = {};

  settings(): Record<string, unknown> {
    return { kind: "adp", url: this.url, ...CLIENT, ...this.#tls };
  }

  webhookFor(id: string): Webhook {
    const signature = hmacOf(CLIENT.clientSecret, CLIENT.clientId);
    const body = JSON.stringify({ ...messageOf(id), meta: { messageId: `message-${Date.now()}` } });
    return { headers: { "content-type": "application/json", "adpx-messageauthentication": signature }, body };
  }

  isList({ path }: Call): boolean {
    return path === "/hr/v2/workers";
  }

  protected override async createServer(
    listener: RequestListener,
  ): Promise<{ server: Server; scheme: string }> {
    const { server, client } = await certificates();
    this.#tls = { certificate: client.cert, privateKey: client.key, ca: server.cert };
    const options = { ...server, ca: client.cert, requestCert: true, rejectUnauthorized: false };
    return { server: createServer(options, listener), scheme: "https" };
  }

  protected answer(call: Call): Answer {
    const { path, query, headers, socket } = call;
    if (!(socket as TLSSocket).authorized) return { status: 401, body: { error: "invalid_client" } };
    if (path === "/auth/oauth/v2/token") return this.#token(new URLSearchParams(call.body));
    if (!this.tokens.has(headers.authorization?.replace("Bearer ", "") ?? "")) return failure(401);
    if (path.startsWith(QUEUE)) return this.#queue(call);

    const skip = Number(query.get("$skip") ?? 0);
    const people = this.isList(call)
      ? this.people.slice(skip, skip + Math.min(Number(query.get("$top") ?? 50), 100))
      : [this.person(path.replace("/hr/v2/workers/", "")) ?? []].flat();
    if (people.length === 0) return this.isList(call) ? { status: 204 } : failure(404);
    const body = { workers: people.map(recordOf), meta: null, confirmMessage: null };
    const paths = query.get("$select")?.split(",");
    return { body: paths ? select(body, treeOf(paths)) : body };
  }

  #token(form: URLSearchParams): Answer {
    if (form.get("grant_type") !== "client_credentials") return { status: 400 };
    if (form.get("client_id") !== CLIENT.clientId || form.get("client_secret") !== CLIENT.clientSecret) {
      return { status: 401, body: { error: "invalid_client" } };
    }
    const token = `s3cret-access-${this.calls.length}`;
    this.tokens.add(token);
    return { body: { access_token: token, token_type: "Bearer", expires_in: 3600 } };
  }

  #queue({ method, path }: Call): Answer {
    if (!this.isSubscribed) return failure(403);
    const next = this.changes[this.taken];
    const id = `0x${this.taken}`;
    if (method === "GET")
      return next ? { headers: { "adp-msg-msgid": id }, body: messageOf(next.id) } : { status: 204 };
    if (!next || path !== `${QUEUE}/${id}`) return failure(404);
    this.taken += 1;
    return { body: {} };
  }
}

type Tree = Map<string, Tree>;

function treeOf(paths: string[]): Tree {
  const root: Tree = new Map();
  for (const path of paths) {
    let node = root;
    for (const key of path.split("/")) node = node.get(key) ?? (node.set(key, new Map()).get(key) as Tree);
  }
  return root;
}

function select(value: unknown, tree: Tree): unknown {
  if (tree.size === 0 || !value) return value;
  if (Array.isArray(value)) return value.map((item) => select(item, tree));
  const kept: Record<string, unknown> = {};
  for (const [key, inner] of tree) kept[key] = select(Reflect.get(value, key), inner);
  return kept;
}

function failure(status: number): Answer {
  return { status, body: { confirmMessage: { protocolStatusCode: { codeValue: String(status) } } } };
}

function messageOf(associateOID: string): object {
  const eventNameCode = { codeValue: "worker.work-assignment.modify" };
  return { events: [{ eventNameCode, data: { eventContext: { worker: { associateOID } } } }] };
}

/** What is unset is left out. */
function recordOf(person: Person): object {
  const { id, email, manager, title, department, hireDate, lastDay, terminated } = person;
  const [givenName, familyName1] = namesOf(person);
  const assignment = {
    primaryIndicator: true,
    positionID: `XYZ${id}`,
    hireDate,
    terminationDate: lastDay,
    assignmentStatus: { statusCode: { codeValue: terminated ? "T" : "A" }, effectiveDate: hireDate },
    jobTitle: title,
    workerTypeCode: { codeValue: "F", shortName: "Full Time" },
    baseRemuneration: { annualRateAmount: { amountValue: 54_321 } },
    homeOrganizationalUnits: department && [
      { typeCode: { codeValue: "Cost Number" }, nameCode: { codeValue: "4100" } },
      { typeCode: { codeValue: "Department" }, nameCode: { codeValue: "000410", shortName: department } },
    ],
    reportsTo: manager && [{ associateOID: manager, positionID: `XYZ${manager}` }],
  };
  return {
    associateOID: id,
    workerID: { idValue: `00${Number(id) + 1}` },
    person: {
      birthDate: "0000-05-17",
      legalName: { givenName, familyName1 },
      preferredName: {},
      communication: { emails: [{ emailUri: `home${id}@example.org` }] },
    },
    businessCommunication: email && { emails: [{ emailUri: email }] },
    workerDates: { originalHireDate: hireDate, terminationDate: lastDay },
    workerStatus: { statusCode: { codeValue: terminated ? "Terminated" : "Active" } },
    workAssignments: [assignment],
    ...person.raw,
  };
}
