import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { fileWorker } from "../support/worker.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
(await fileWorker(database)).watchOutbox();

const REASON = ["--reason", "Asked by HR"];

const JOBS = shell.write(
  "jobs.csv",
  `id,name,email,manager,title,status,effective date
1,Ana Ruiz,ana@example.com,,Chief,Active,2024-01-01
2,Bo Li,bo@example.com,1,Clerk,Active,2024-01-01
2,Bo Li,bo@example.com,3,Buyer,Active,2024-06-01
3,Cy Roy,cy@example.com,1,Lead,Active,2024-03-01
4,Di Wu,di@example.com,1,Cook,Active,2024-01-01
4,Di Wu,di@example.com,1,Cook,Terminated,2024-09-01
`,
);

async function succeed(command: string, ...rest: string[]): Promise<string> {
  const { status, stdout, stderr } = await shell.run(command, ...rest);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

await succeed("settings set timeZone=Europe/Lisbon churn.percent=50", ...REASON);
await succeed(`sync ${JOBS} --source hr`);

test("diff shows joiners, movers and leavers", async () => {
  expect(await succeed("diff --from 2024-01-01 --to 2024-09-01")).toBe(`Joiners: 1 person
  + Cy Roy (3)  under Ana Ruiz (1)
Movers: 1 person
  > Bo Li (2)  manager Ana Ruiz (1) → Cy Roy (3); title Clerk → Buyer
Leavers: 1 person
  - Di Wu (4)  under Ana Ruiz (1)
`);
  expect(await shell.json("diff --from 2024-01-01 --to 2024-09-01 --known-at 2024-12-01")).toEqual({
    joiners: [],
    movers: [],
    updated: [],
    leavers: [],
  });
});

test("person history shows each change at the tenant's own midnight, with its source", async () => {
  expect((await shell.json("person history 2")).at(-1)).toMatchObject({
    validFrom: "2024-05-31T23:00:00.000Z",
    scheduled: false,
    source: "hr",
    changes: [
      { field: "title", from: "Clerk", to: "Buyer" },
      { field: "manager", from: "1", to: "3" },
    ],
  });
  expect(await succeed("person history 2")).toMatch(/^2024-06-01 +hr +title Clerk → Buyer /m);
});

test("a source file makes a feed the identity provider, and person show tells who won", async () => {
  shell.write("accounts.csv", "Login,Mail,Job Title\nu3,CY@example.com,Boss\n");
  const config = shell.write(
    "idp.yaml",
    "role: idp\npath: accounts.csv\nquietSeconds: 0\nmapping: { columns: { id: Login } }\n",
  );
  await succeed(`source add idp --config ${config}`);
  await succeed("sync --source idp");

  const shown = await succeed("person show u3");
  expect(shown).toMatch(/^Listed as +hr:3, idp:u3$/m);
  expect(shown).toMatch(/^email +CY@example.com +idp +hr: cy@example.com$/m);
  expect(shown).toMatch(/^title +Lead +hr +idp: Boss$/m);
  expect(await shell.json("source list")).toMatchObject([
    { name: "hr", role: "hris" },
    { name: "idp", role: "idp" },
  ]);
  expect(await shell.json("settings show")).toMatchObject({
    timeZone: "Europe/Lisbon",
    churn: { percent: 50, people: 5 },
    order: { email: ["idp", "hr"], title: ["hr", "idp"] },
  });
});

test("a leaver can be brought back, with a reason that the audit keeps", async () => {
  await succeed("person resurrect 4 --effective 2025-01-01", ...REASON);

  expect(await succeed("tree")).toContain("Di Wu (4)");
  expect(await shell.json("override list")).toMatchObject([
    { workerId: "4", field: "status", value: "active" },
  ]);
  expect(await shell.json("audit --limit 1")).toMatchObject([{ action: "resurrect", reason: "Asked by HR" }]);
});

test.each([
  ["settings set timeZone=Lisbon --reason x", "timeZone must be an IANA time zone"],
  ["settings set precedence.titel=hr --reason x", 'Did you mean "title"?'],
  ["settings set churn.percent=120 --reason x", "churn.percent must be a whole number from 0 to 100"],
  ["settings set Lisbon --reason x", "Write KEY=VALUE"],
  [
    `settings set --config ${shell.write("bad.yaml", "timeZone: UTC\nchurn:\n  percent: lots\n")} --reason x`,
    "bad.yaml, line 3: churn.percent",
  ],
  [
    `source add hr --config ${shell.write("hr.yaml", "mapping:\n  dateOrder: dym\n")}`,
    "hr.yaml, line 2: mapping.dateOrder",
  ],
  ["sync --source hr", 'give the source "hr" a path'],
  [`sync ${JOBS} --effective 2207-01-01`, "far outside a working life"],
  ["diff --from 2025-01-01 --to 2024-01-01", "is later than --to 2024-01-01. Swap them."],
  ["diff --from 2071-01-01", "is later than now"],
  ["person show 99", 'No worker has the id "99"'],
  ["person set 2 status retired --reason x", '"retired" is no status'],
  ["person merge 2 2 --reason x", "one person already"],
  ["person distinct 2 2 --reason x", "named twice"],
])("%s is refused, and says why", async (command, why) => {
  const { status, stderr } = await shell.run(command);

  expect([status, stderr]).toEqual([1, expect.stringContaining(why)]);
});
