import { afterAll, expect, test, vi } from "vitest";
import { CLIENT, TestProvider } from "../connectors/oidc/provider.js";
import { clientOf, fileApi } from "../support/api.js";

const api = await fileApi();
const url = await api.serve({ allows: ["private-addresses"] });
const provider = await new TestProvider().start();
afterAll(() => {
  provider.stop();
  vi.unstubAllEnvs();
});

const roster = (...rows: string[]) => [
  "id,name,email,manager,status",
  "1,Ines Mota,ines@example.com,,Active",
  ...rows,
];
const STAFF = roster("2,Omar Said,omar@example.com,1,Active", "3,Sam Reed,sam@example.com,2,Active");
const OMAR_LEFT = roster("2,Omar Said,,1,Terminated", "3,Sam Reed,sam@example.com,1,Active");
const OMAR = { sub: "s2", name: "Omar Said", email: "omar@example.com" };
const SAM = { sub: "s3", name: "Sam Reed", email: "sam@example.com" };

const cookiesOf = ({ headers }: Response) =>
  headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");

async function setUp(users: object, ...feeds: string[][]) {
  const tenant = await api.tenant(...feeds);
  const configure = (console: object) =>
    tenant.request({ source: "sso", config: { kind: "oidc", url: provider.url, ...CLIENT, console } });
  await configure(users);

  async function signIn(person: Record<string, string>) {
    provider.person = person;
    const started = await fetch(`${url}/login/${tenant.name}/sso?console=/t/any`, { redirect: "manual" });
    const callback = await provider.visit(started.headers.get("location"));
    const ended = await fetch(callback, { redirect: "manual", headers: { cookie: cookiesOf(started) } });
    const me = () => clientOf(url)("GET", "/api/v1/me", undefined, { cookie: cookiesOf(ended) });
    return { me, refused: new URL(ended.headers.get("location"), url).searchParams.get("refused") };
  }
  /** The role of a new session, or why there is none. */
  async function outcomeOf(person: Record<string, string>) {
    const { me, refused } = await signIn(person);
    return refused ?? (await me()).body.role;
  }
  return { tenant, configure, signIn, outcomeOf };
}

test("the lists give roles by email or by subject, and members are those whom a feed lists", async () => {
  const users = {
    admin: ["OMAR@example.com"],
    operator: ["s8"],
    viewer: ["audit@example.com"],
    members: true,
  };
  const { outcomeOf } = await setUp(users, STAFF);

  expect(await outcomeOf(OMAR)).toBe("admin");
  expect(await outcomeOf({ sub: "s8", email: "it@example.com" })).toBe("operator");
  expect(await outcomeOf({ sub: "s9", email: "audit@example.com" })).toBe("viewer");
  expect(await outcomeOf(SAM)).toBe("member");
  expect(await outcomeOf({ sub: "s7", email: "visitor@example.com" })).toBe("no_role");
});

test.each([OMAR.email, OMAR.sub])(
  "a leaver who is listed as %s is refused, though HR has cleared their email",
  async (entry) => {
    const { outcomeOf } = await setUp({ admin: [entry] }, STAFF, OMAR_LEFT);

    expect(await outcomeOf(OMAR)).toBe("no_role");
    expect(await outcomeOf({ sub: OMAR.sub, email: OMAR.email })).toBe("no_role");
  },
);

test("a session ends when its person leaves, under any address, and a rehire does not revive it", async () => {
  const { tenant, signIn, outcomeOf } = await setUp({ admin: [OMAR.sub] }, STAFF);
  const { me } = await signIn(OMAR);

  await tenant.sync(OMAR_LEFT);
  expect((await me()).status).toBe(401);
  expect(await outcomeOf({ sub: OMAR.sub, email: "omar@home.example" })).toBe("no_role");

  await tenant.sync(STAFF);
  expect([(await me()).status, await outcomeOf(OMAR)]).toEqual([401, "admin"]);
});

test("so does one that was opened before any feed listed them", async () => {
  const { tenant, signIn } = await setUp({ admin: [OMAR.email] });
  const { me } = await signIn(OMAR);

  await tenant.sync(STAFF);
  expect((await me()).status).toBe(200);
  await tenant.sync(OMAR_LEFT);
  expect((await me()).status).toBe(401);
});

test("a subject stays its person when its address changes, and gains nothing by taking another's", async () => {
  const { tenant, signIn } = await setUp({ admin: [OMAR.email], members: true }, STAFF);
  const sam = (await (await signIn(SAM)).me()).body;

  for (const email of ["sam.reed@example.com", OMAR.email]) {
    const { body } = await (await signIn({ ...SAM, email })).me();
    expect(body).toEqual({ ...sam, name: `${email} (sso)` });
  }
  expect(JSON.stringify(sam)).toContain((await tenant.members())[2].personId);
  expect((await (await signIn(OMAR)).me()).body.role).toBe("admin");
});

test("a newcomer with a leaver's address is themselves, without the leaver's role", async () => {
  const next = [...OMAR_LEFT, "4,Omar Diaz,omar@example.com,1,Active"];
  const { outcomeOf } = await setUp({ admin: [OMAR.email], members: true }, STAFF, next);

  expect(await outcomeOf({ sub: OMAR.sub, email: OMAR.email })).toBe("no_role");
  expect(await outcomeOf({ sub: "s4", name: "Omar Diaz", email: OMAR.email })).toBe("member");
});

test("a shared mailbox signs in nobody, until an admin lists the subject", async () => {
  const shared = roster("2,Omar Said,desk@example.com,1,Active", "3,Sam Reed,desk@example.com,2,Active");
  const { configure, outcomeOf } = await setUp({ members: true }, shared);
  const clerk = { ...SAM, email: "desk@example.com" };

  expect(await outcomeOf(clerk)).toBe("unclear_identity");
  expect(await outcomeOf({ ...SAM, sub: "s5", email: "ines@example.com" })).toBe("unclear_identity");

  await configure({ viewer: [SAM.sub] });
  expect(await outcomeOf(clerk)).toBe("viewer");
  await configure({ members: true });
  expect(await outcomeOf(clerk)).toBe("member");
});

test("a second subject takes over neither a person nor a listed address", async () => {
  const { outcomeOf } = await setUp({ admin: ["it@example.com"], members: true }, STAFF);

  for (const first of [SAM, { sub: "s8", email: "it@example.com" }]) {
    expect(await outcomeOf(first)).toMatch(/member|admin/);
    expect(await outcomeOf({ ...first, sub: "other" })).toBe("unclear_identity");
  }
});

test("a session expires after 12 hours", async () => {
  const { tenant, signIn } = await setUp({ viewer: [SAM.email] }, STAFF);
  const { me } = await signIn(SAM);
  const age = (by: string) =>
    tenant.select(
      `update sessions set expires_at = expires_at - $2::interval
       where source_id in (select id from sources where tenant_id = $1)`,
      by,
    );

  await age("11 hours 50 minutes");
  expect((await me()).status).toBe(200);
  await age("10 minutes");
  expect((await me()).status).toBe(401);
});

test("a leaver who is listed by subject is refused under a name that HR does not know", async () => {
  const { tenant, outcomeOf } = await setUp({ admin: [OMAR.sub] }, STAFF);
  const account = { ...OMAR, name: "osaid (IT)" };
  expect(await outcomeOf(account)).toBe("admin");

  await tenant.sync(OMAR_LEFT);

  expect(await outcomeOf(account)).toBe("unclear_identity");
});

test("an address that someone used to have does not sign in an account with no name as them", async () => {
  const moved = STAFF.with(3, "3,Sam Reed,sam.reed@example.com,2,Active");
  const { outcomeOf } = await setUp({ members: true }, STAFF, moved);

  expect(await outcomeOf({ sub: "s6", email: SAM.email })).toBe("unclear_identity");
  expect(await outcomeOf(SAM)).toBe("member");
});

test("a wrong file that gives an admin's address to somebody else does not lock the admin out", async () => {
  const { tenant, outcomeOf } = await setUp({ admin: [OMAR.email] }, STAFF);
  await outcomeOf(OMAR);

  await tenant.sync(STAFF.with(3, "3,Sam Reed,omar@example.com,2,Active"));

  expect(await outcomeOf(OMAR)).toBe("admin");
  expect(await outcomeOf({ ...SAM, email: OMAR.email })).toBe("unclear_identity");
});
