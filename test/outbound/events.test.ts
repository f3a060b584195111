import fc from "fast-check";
import { describe, expect, it, test } from "vitest";
import { publishGroups } from "../../src/directory/teams/publish-groups.js";
import { TeamChanges } from "../../src/directory/teams/team-changes.js";
import { listTeams } from "../../src/directory/teams/teams.js";
import { lockTenant } from "../../src/directory/tenants/lock.js";
import { announceTeams } from "../../src/outbound/events/announce-teams.js";
import type { EventPerson, OrgEvent } from "../../src/outbound/events/event.js";
import { readEvents } from "../../src/outbound/events/read.js";
import { inTransaction } from "../../src/platform/db/database.js";
import { publishDueChanges } from "../../src/publish/timer.js";
import { fileApi } from "../support/api.js";
import { atTime } from "../support/clock.js";
import { Shell } from "../support/command.js";
import { Consumer, sortMembers } from "../support/consumer.js";
import { writeRows } from "../support/notation.js";
import { providerOf, publishBatch } from "../support/provider.js";
import { noProgress, type TestTenant } from "../support/tenant.js";

const api = await fileApi();
const shell = new Shell(api.database.options.connectionString as string);

const incremental = true;

function writePerson(person: EventPerson | null): string {
  const rows = person?.memberships.map(({ sa, status, managerWorkerId }) => ({
    id: person.workerId,
    manager: managerWorkerId ?? undefined,
    sa: sa.startsWith("tenant-") ? undefined : sa,
    status,
    title: person.title ?? undefined,
  }));
  return rows ? writeRows(rows) : "none";
}

function writeEvent({ type, data }: OrgEvent): string {
  if (type === "person.updated") return `${writePerson(data.before)} to ${writePerson(data.after)}`;
  if (type === "manager.changed")
    return `manager of ${data.workerId}: ${data.before?.workerId ?? "none"} to ${data.after?.workerId ?? "none"}`;
  const members = [
    ...data.removed.map(({ workerId }) => `-${workerId}`).sort(),
    ...data.added.map(({ workerId }) => `+${workerId}`).sort(),
  ];
  return [`team ${data.before?.name ?? "none"} to ${data.after?.name ?? "none"}`, ...members].join(" ");
}

/** The events that some work makes. The earlier ones must still read the same. */
async function eventsOf(tenant: TestTenant, work: () => Promise<unknown>): Promise<string[]> {
  const earlier = await tenant.events();
  await work();
  const all = await tenant.events();
  expect(all.slice(0, earlier.length)).toEqual(earlier);
  await tenant.expectEventsToAddUp();
  return all.slice(earlier.length).map(writeEvent);
}

describe("a manager in another SA", () => {
  const ROSTER = "A B>A W>A@west V>W@west X>A@west";

  it.each([
    ["the head of an SA", "W>B@west", "manager of W: A to B"],
    ["someone who is attached to the head", "X>B@west", "manager of X: A to B"],
  ])("is told of when %s gets another, though no membership changes", async (_, row, event) => {
    const tenant = await api.tenant(ROSTER);

    expect(await eventsOf(tenant, () => tenant.sync(row, { incremental }))).toEqual([event]);
  });

  it("is not replaced by the head whom their report hangs from", async () => {
    const tenant = await api.tenant(ROSTER);

    expect(await eventsOf(tenant, () => tenant.sync("B>A@west", { incremental }))).toEqual([
      "B>A to B>W@west",
    ]);
  });
});

describe("people", () => {
  it("are told whole, with the run and the tenant", async () => {
    const tenant = await api.tenant(["id,manager,name,location,fte", "A,,Ada,Oslo,1", "B,A,Bo,Oslo,1"]);
    const [a, b] = await tenant.members();

    const { runId } = await tenant.sync(["id,location,fte", "B,Rome,0.5"], { incremental });

    const memberships = [
      { sa: tenant.name, home: true, status: "active", managerPersonId: a?.personId, managerWorkerId: "A" },
    ];
    const person = { workerId: "B", name: "Bo", email: null, status: "active", memberships };
    expect(await tenant.events(2)).toMatchObject([
      {
        id: expect.stringMatching(/^\w+$/),
        sequence: 3,
        type: "person.updated",
        timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
        tenant: tenant.name,
        data: {
          runId,
          personId: b?.personId,
          before: { ...person, location: "Oslo", fte: 1 },
          after: { ...person, location: "Rome", fte: 0.5 },
        },
      },
    ]);
  });

  it("join from the top down and leave from the bottom up, after the moves", async () => {
    const tenant = await api.tenant();

    expect(await eventsOf(tenant, () => tenant.sync("D>C C>B B>A A"))).toEqual([
      "none to A",
      "none to B>A",
      "none to C>B",
      "none to D>C",
    ]);
    expect(await eventsOf(tenant, () => tenant.sync("D>E E>A A"))).toEqual([
      "none to E>A",
      "D>C to D>E",
      "manager of D: C to E",
      "C>B to none",
      "B>A to none",
    ]);
  });

  it("who swap places never make a loop on the way", async () => {
    const tenant = await api.tenant("A B>A C>B D>C");

    const events = await eventsOf(tenant, () => tenant.sync("A B>C C>D D>A"));

    expect(events.slice(0, 3)).toEqual(["D>C to D>A", "C>B to C>D", "B>A to B>C"]);
  });

  it("who change SA are one update, and no leaver", async () => {
    const tenant = await api.tenant("A B>A C>B W>A@west X>W@west");

    expect(await eventsOf(tenant, () => tenant.sync("B>W@west", { incremental }))).toEqual([
      "B>A to B>A:suspended B>W@west",
      "manager of B: A to W",
    ]);
  });

  it("who wait under the placeholder in many SAs join after it", async () => {
    const tenant = await api.tenant();
    const sas = Array.from(
      { length: 10 },
      (_, n) => `L${n}>nobody${n}@s${n} T${n}>H${n}@s${n} H${n}>A@s${n}`,
    );

    await tenant.sync(`${sas.join(" ")} A`, { mapping: { unresolved: "placeholder" } });

    const joined = new Set<string | null>([null]);
    for (const { type, data } of await tenant.events()) {
      if (type !== "person.updated") continue;
      expect(data.after?.memberships.filter(({ managerPersonId }) => !joined.has(managerPersonId))).toEqual(
        [],
      );
      joined.add(data.personId);
    }
    expect([joined.size - 1, (await tenant.members()).length]).toEqual([32, 41]);
    await tenant.expectEventsToAddUp();
  });

  it("who get another worker id are updated, and so are their reports", async () => {
    const tenant = await api.tenant();
    const { add, set } = await providerOf(api, tenant);
    const b = await add("B", await add("A"));
    await add("C", b);
    await publishBatch(tenant);

    await set(b, "employeeNumber", "Y");

    expect(await eventsOf(tenant, () => publishBatch(tenant))).toEqual(["B>A to Y>A", "C>B to C>Y"]);
  });

  it("who are merged leave under one person id, and return when told apart", async () => {
    const tenant = await api.tenant("A B>A");
    await tenant.sync("X>A", { source: "other" });

    expect(await eventsOf(tenant, () => tenant.request({ merge: ["B", "X"] }))).toEqual(["X>A to none"]);
    expect(await eventsOf(tenant, () => tenant.request({ distinct: ["B", "X"] }))).toEqual(["none to X>A"]);
  });
});

test("a dry, previewed, held or unchanged run makes no event, and an approval does", async () => {
  const roster = "A B>A C>A D>A E>A F>A G>A H>A";
  const tenant = await api.tenant(roster);

  const none = await eventsOf(tenant, async () => {
    await tenant.sync("B>C", { incremental, dryRun: true });
    await tenant.request({ worker: "B", field: "title", value: "Buyer" }, true);
    await tenant.sync(roster);
    await tenant.sync("B>B", { incremental });
    expect((await tenant.sync("A B>A")).status).toBe("held");
    await tenant.decide("churn_spike", { kind: "approve" }, true);
  });

  expect(none).toEqual([]);
  expect(await eventsOf(tenant, () => tenant.decide("churn_spike", { kind: "approve" }))).toHaveLength(6);
});

describe("a change", () => {
  it("that is dated ahead is told by the timer, once", async () => {
    const tenant = await api.tenant("A B>A C>A D>A");
    const wake = () =>
      atTime(api.database, Date.parse("2071-01-01"), () =>
        publishDueChanges(api.database, tenant.id, noProgress),
      );

    const ahead = () => tenant.sync("C>B D>A:terminated E>A", { incremental, effective: "2071-01-01" });
    expect(await eventsOf(tenant, ahead)).toEqual([]);
    expect((await eventsOf(tenant, wake)).sort()).toEqual([
      "C>A to C>B",
      "D>A to none",
      "manager of C: A to B",
      "none to E>A",
    ]);
    expect(await eventsOf(tenant, wake)).toEqual([]);
  });

  it("that has fallen due is told by a run that brings nothing new", async () => {
    const tenant = await api.tenant("A B>A");
    await tenant.sync("B>A#Buyer", { incremental, effective: new Date(Date.now() + 700).toISOString() });
    await tenant.select("select pg_sleep_until(next_change_at) from tenants where id = $1");

    await tenant.sync("A", { incremental });

    expect((await tenant.events(2)).map(writeEvent)).toEqual(["B>A to B>A#Buyer"]);
  });

  it("that is dated back is told only as far as it reaches the present", async () => {
    const tenant = await api.tenant();
    await tenant.sync("A B>A C>A", { effective: "2020-01-01" });
    await tenant.sync("C>A#Lead", { incremental, effective: "2024-01-01" });

    const back = (feed: string) => () => tenant.sync(feed, { incremental, effective: "2022-01-01" });
    expect(await eventsOf(tenant, back("C>A#Clerk"))).toEqual([]);
    expect(await eventsOf(tenant, back("B>A#Clerk"))).toEqual(["B>A to B>A#Clerk"]);
  });

  it("is never recorded in the millisecond of the one before", async () => {
    const tenant = await api.tenant("A");
    const [last] = await tenant.select<{ at: Date }>(
      `update tenants
       set published_at = date_trunc('milliseconds', clock_timestamp()) + interval '100 ms'
       where id = $1 and published_at is not null
       returning published_at as at`,
    );

    const { recordedAt } = await inTransaction(api.database, (tx) => lockTenant(tx, tenant.id));

    expect(recordedAt.getTime()).toBeGreaterThan(last?.at.getTime() as number);
  });
});

describe("a team", () => {
  async function setUp() {
    const tenant = await api.tenant();
    const provider = await providerOf(api, tenant);
    const a = await provider.add("A");
    const users = [a, await provider.add("B", a), await provider.add("C", a)];
    await publishBatch(tenant);
    const create = async (displayName: string, ids: string[]): Promise<string> => {
      const members = ids.map((value) => ({ value }));
      return `Groups/${(await provider.send("POST", "Groups", { displayName, members })).id}`;
    };
    const published = async () =>
      (await eventsOf(tenant, () => publishBatch(tenant))).filter((event) => event.startsWith("team"));
    return { ...provider, tenant, users: users as [string, string, string], create, published };
  }
  const adding = (value: string) => ({ op: "add", path: "members", value: [{ value }] });
  const removing = (value: string) => ({ op: "remove", path: `members[value eq "${value}"]` });
  const naming = (value: string) => ({ op: "replace", path: "displayName", value });

  it("is told as it is made, changed and deleted", async () => {
    const { users, create, patch, send, set, published } = await setUp();
    const [a, b, c] = users;

    const group = await create("Sales", [a, b]);
    expect(await published()).toEqual(["team none to Sales +A +B"]);
    await patch(group, naming("Trade"), removing(a), adding(c));
    expect(await published()).toEqual(["team Sales to Trade -A +C"]);
    await patch(group, adding(a));
    await patch(group, removing(a));
    expect(await published()).toEqual([]);
    await set(b, "employeeNumber", "Y");
    expect(await published()).toEqual(["team Trade to Trade -B +Y"]);
    await send("DELETE", `Users/${c}`);
    expect(await published()).toEqual(["team Trade to Trade -C"]);
    await send("DELETE", group);
    expect(await published()).toEqual(["team Trade to none -Y"]);
  });

  /** As a pull gives it: whole, and naming whomever it likes. */
  async function publishWhole(tenant: TestTenant, added: string[], deleted?: true): Promise<void> {
    const [run] = await tenant.select<{ runId: number; sourceId: number }>(
      'select id as "runId", source_id as "sourceId" from runs where tenant_id = $1',
    );
    const { runId, sourceId } = run as NonNullable<typeof run>;
    const members = { cleared: true, added, removed: [] };
    await inTransaction(api.database, async (tx) => {
      const locked = await lockTenant(tx, tenant.id);
      const changes = new TeamChanges();
      await publishGroups({ tx, sourceId, at: locked.recordedAt, changes }, [
        { type: "Group", id: "g", resource: { displayName: "All" }, members, deleted },
      ]);
      await announceTeams({ tx, tenant: locked, runId }, await changes.describe(tx, sourceId));
    });
  }

  it("that names a user who is read only later gets their worker id then", async () => {
    const { tenant, users, add, published } = await setUp();
    await publishWhole(tenant, [await add("D", users[0])]);

    expect(await published()).toEqual(["team All to All -null +D"]);
  });

  it("of any size is told in small events, each of which begins where the last ended", async () => {
    const { tenant } = await setUp();
    const ids = Array.from({ length: 1000 }, (_, index) => `пользователь-${index}`);

    await publishWhole(tenant, ids);
    await publishWhole(tenant, [], true);

    const events = await tenant.events(3);
    const listed = (list: "added" | "removed") =>
      events.flatMap((event) => (event.type === "team.changed" ? event.data[list] : []));
    expect([listed("added").length, listed("removed").length]).toEqual([1000, 1000]);
    expect(Math.max(...events.map((event) => Buffer.byteLength(JSON.stringify(event))))).toBeLessThan(20_000);
    expect(new Consumer([], 3).apply(events).teams()).toEqual({});
  });

  it("ends with its members, however changes are batched", async () => {
    const { tenant, users, create, patch, set } = await setUp();
    const groups = [await create("One", []), await create("Two", users)];
    const consumer = new Consumer();
    let names = 0;
    const step = fc.record({
      kind: fc.constantFrom("add", "remove", "rename", "renumber"),
      group: fc.constantFrom(...groups),
      user: fc.constantFrom(...users),
    });

    const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 5 }), async (steps) => {
      for (const { kind, group, user } of steps) {
        names += 1;
        if (kind === "renumber") await set(user, "employeeNumber", `W${names}`);
        else
          await patch(
            group,
            { add: adding(user), remove: removing(user), rename: naming(`T${names}`) }[kind],
          );
      }
      await publishBatch(tenant);

      const teams: Record<string, string[]> = {};
      for (const { name } of await listTeams(api.database, tenant.id)) {
        teams[name] = await tenant.directMembers(name);
      }
      expect(consumer.apply(await tenant.events(consumer.sequence)).teams()).toEqual(teams);
    });
    await fc.assert(property, { seed: 6, numRuns: 10, endOnFailure: true });
  });
});

describe("reading", () => {
  const many = ["A", ...Array.from({ length: 249 }, (_, index) => `P${index}>A`)].join(" ");

  it("gives the same events in pages of any size, with ids that no other tenant has", async () => {
    const [tenant, other] = [await api.tenant(many, many.replace("P7>A", "P7>P8")), await api.tenant("A")];
    const all = await tenant.events();

    const property = fc.asyncProperty(fc.nat(260), fc.nat(130), async (after, limit) => {
      expect(await readEvents(api.database, tenant.id, after, limit)).toEqual(
        all.slice(after, after + limit),
      );
    });
    await fc.assert(property, { seed: 6, numRuns: 15 });
    expect(new Set([...all, ...(await other.events())].map(({ id }) => id)).size).toBe(253);
  });

  it("over the API misses nothing while runs commit at the same time", async () => {
    const tenant = await api.tenant("A B>A");
    const viewer = await api.client(tenant, "viewer");
    const consumer = new Consumer();
    const poll = async () => {
      const { body } = await viewer("GET", `/api/v1/events?after=${consumer.sequence}&limit=2`);
      return consumer.apply(body.items).sequence < body.lastSequence;
    };

    let isWriting = true;
    const feeds = [1, 2, 3, 4, 5, 6].map((n) => `B>A#T${n} N${n}>A`);
    const others = { mapping: { managerSource: "hr" } };
    const writing = Promise.all(
      feeds.map((feed, n) =>
        tenant.sync(feed, { incremental, ...(n % 2 ? {} : { ...others, source: `s${n}` }) }),
      ),
    );
    void writing.finally(() => {
      isWriting = false;
    });
    while (isWriting) await poll();
    await writing;
    while (await poll());

    expect(consumer.members()).toEqual(sortMembers(await tenant.exported()));
    expect(consumer.members().length).toBeGreaterThanOrEqual(8);
  });

  it("over the API goes by cursor as other lists do, and refuses a place that there is not", async () => {
    const tenant = await api.tenant("A B>A C>A", "A B>A C>B");
    const viewer = await api.client(tenant, "viewer");
    const get = async (query: string) => (await viewer("GET", `/api/v1/events?${query}`)).body;

    const first = await get("after=1&limit=2");
    const second = await get(`after=1&cursor=${first.nextCursor}`);

    expect([...first.items, ...second.items]).toEqual(await tenant.events(1));
    expect(second).toMatchObject({ nextCursor: null, lastSequence: 5 });
    expect(await get("after=5")).toEqual({ items: [], nextCursor: null, lastSequence: 5 });
    expect(await get("after=6")).toMatchObject({ code: "refused", detail: expect.stringContaining("has 5") });
    expect(await get("after=")).toMatchObject({ code: "invalid_request" });
    expect(await get("cursor=x")).toMatchObject({ code: "invalid_cursor" });
  });

  it("can start from an export at the time of the last event", async () => {
    const tenant = await api.tenant("A B>A C>A", "A B>A C>B");
    const { sequence, timestamp } = (await tenant.events()).at(-1) as OrgEvent;
    await tenant.sync("A C>A D>C");

    const consumer = new Consumer(await tenant.exported({ asOf: timestamp, knownAt: timestamp }), sequence);

    expect(consumer.apply(await tenant.events(sequence)).members()).toEqual(await tenant.exported());
  });

  it("from the command line gives the same, or a line for each", async () => {
    const tenant = await api.tenant("A B>A C>A", "A B>A C>B#Buyer D>A");

    const [last, table] = await Promise.all([
      shell.json(`events --tenant ${tenant.name} --last --limit 2`),
      shell.run(`events --tenant ${tenant.name} --after 2 --limit 3`),
    ]);

    expect(last).toEqual(await tenant.events(4));
    expect(table.stdout).toMatch(/person\.updated +C: title, manager\n/);
    expect(table.stdout).toContain("The last is 6. Go on with --after 5.");
  });
});
