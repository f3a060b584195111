import {
  type Answer,
  type Call,
  FakeVendor,
  namesOf,
  type Person,
  WEBHOOK_SECRET,
  type Webhook,
} from "../hris/fake-vendor.js";

const REPORT = "/ccx/service/customreport2/acme/isu/Roster";
const USER = { username: "isu", password: "s3cret-password" };
export const OAUTH = { clientId: "orgline", clientSecret: "s3cret-client", refreshToken: "s3cret-refresh" };
const TOKEN = "s3cret-access";

export class FakeWorkday extends FakeVendor {
  /** Gives the report other columns. */
  rewrite: (entry: Record<string, unknown>) => object = (entry) => entry;

  settings(): Record<string, unknown> {
    return { kind: "workday", url: this.url + REPORT, ...USER, webhookSecret: WEBHOOK_SECRET };
  }

  webhookFor(id: string): Webhook {
    const headers = {
      "content-type": "text/xml",
      authorization: `Basic ${btoa(`workday:${WEBHOOK_SECRET}`)}`,
    };
    return {
      headers,
      body: `<Envelope><Body><Notification><Worker>${id}</Worker></Notification></Body></Envelope>`,
    };
  }

  isList({ path }: Call): boolean {
    return path === REPORT;
  }

  protected answer(call: Call): Answer {
    if (call.path === "/ccx/oauth2/acme/token") return tokenFor(new URLSearchParams(call.body));
    const signIns = [`Basic ${btoa(`${USER.username}:${USER.password}`)}`, `Bearer ${TOKEN}`];
    if (!signIns.includes(call.headers.authorization ?? ""))
      return { status: 401, body: "invalid username or password" };
    if (!this.isList(call)) return { status: 404 };
    if (call.query.get("format") !== "json") return { body: "<wd:Report_Data/>" };
    return { body: { Report_Entry: this.people.map((person) => this.rewrite(entryOf(person))) } };
  }
}

function tokenFor(form: URLSearchParams): Answer {
  const given = ["grant_type", "client_id", "client_secret", "refresh_token"].map((key) => form.get(key));
  if (given.join() !== ["refresh_token", ...Object.values(OAUTH)].join()) return { status: 401 };
  return { body: { access_token: TOKEN, token_type: "Bearer", refresh_token: OAUTH.refreshToken } };
}

/** What is blank is left out. */
function entryOf(person: Person): Record<string, unknown> {
  const [givenName, familyName] = namesOf(person);
  return {
    Workday_ID: person.id.padStart(32, "a"),
    Employee_ID: person.id,
    First_Name: givenName,
    Last_Name: familyName,
    Work_Email: person.email,
    Active_Status: person.terminated ? "0" : "1",
    Hire_Date: person.hireDate,
    Termination_Date: person.lastDay,
    Manager_ID: person.manager,
    Business_Title: person.title,
    Supervisory_Organization: person.department,
    Worker_Type: "Employee",
    Time_Type: "Full time",
    ...person.raw,
  };
}
