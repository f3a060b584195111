import { buffer } from "node:stream/consumers";
import { fromBufferPromise } from "yauzl";
import { isZip } from "../../../connectors/file/file-kind.js";
import { askToErase } from "../../../src/governance/privacy/erasable.js";
import { openKeyring } from "../../../src/platform/keys/keyring.js";
import { openBytes, WEBHOOK_PLACE } from "../../../src/platform/keys/raw-bytes.js";
import { decryptDocument, decryptLine } from "../../../src/platform/keys/scim.js";
import type { Report } from "../../../src/quarantine/reports/report.js";
import type { TestTenant } from "../../support/tenant.js";

/** Where a pattern is found: in any row of any table, or in the tenant's raw bytes, decrypted and unpacked. */
export async function placesOf(tenant: TestTenant, pattern: RegExp): Promise<string[]> {
  const { database } = tenant;
  const texts: [place: string, text: string][] = [];
  const { rows: tables } = await database.query(
    "select tablename from pg_tables where schemaname = current_schema()",
  );
  for (const { tablename } of tables) {
    const { rows } = await database.query(
      `select to_jsonb(one) - 'bytes' - 'body' - 'encrypted' - 'terms' as row from ${tablename} as one`,
    );
    for (const { row } of rows) {
      for (const [column, value] of Object.entries(row))
        texts.push([`${tablename}.${column}`, JSON.stringify(value)]);
    }
  }

  const keys = await openKeyring(database);
  const { rows: webhooks } = await database.query(
    "select body as bytes from webhooks where body is not null",
  );
  const raw = [
    ...(await tenant.payloads()).map((bytes) => ["payload", bytes] as const),
    ...webhooks.map(({ bytes }) => ["webhook", openBytes(keys, bytes, WEBHOOK_PLACE)] as const),
  ];
  for (const [place, bytes] of raw) {
    for (const part of await unpacked(bytes)) {
      for (const encoding of ["utf8", "utf16le", "latin1"] as const)
        texts.push([place, part.toString(encoding)]);
    }
  }
  for (const { id, encrypted } of (await database.query("select * from scim_resources")).rows)
    texts.push(["scim_resources.document", JSON.stringify(decryptDocument(keys, id, encrypted))]);
  for (const table of ["pushes", "held_pushes"]) {
    for (const { source_id, encrypted } of (await database.query(`select * from ${table}`)).rows)
      texts.push([`${table}.line`, decryptLine(keys, source_id, encrypted)]);
  }
  texts.push(["events", JSON.stringify(await tenant.events())]);
  return [...new Set(texts.filter(([, text]) => pattern.test(text)).map(([place]) => place))].sort();
}

async function unpacked(bytes: Buffer): Promise<Buffer[]> {
  if (!isZip(bytes)) return [bytes];
  const zip = await fromBufferPromise(bytes);
  const parts: Buffer[] = [];
  for await (const entry of zip.eachEntry()) parts.push(await buffer(await zip.openReadStreamPromise(entry)));
  return parts;
}

export async function erase(
  tenant: TestTenant,
  worker: string,
  more: { reason?: string; dryRun?: boolean } = {},
): Promise<Report> {
  const { reason = "Asked for", dryRun } = more;
  return tenant.request({ ...(await askToErase(tenant.database, tenant.id, worker)), reason }, dryRun);
}

/** Who stood under whom, at every pair of times at which anything is recorded. It has no names and no worker ids. */
export async function shapesOf(tenant: TestTenant): Promise<unknown[]> {
  return tenant.select(
    `select person_id, manager_id, sa_id, suspended::text as state, valid_from, valid_to, recorded_from, recorded_to
     from membership_versions where tenant_id = $1
     union all
     select person_id, manager_id, null, null, valid_from, valid_to, recorded_from, recorded_to
     from manages_versions where tenant_id = $1
     union all
     select person_id, null, null, status, valid_from, valid_to, recorded_from, recorded_to
     from person_versions where tenant_id = $1
     order by 1, 2, 3, 4, 5, 6, 7, 8`,
  );
}

let serial = 0;
/** The whole database is searched, so each test has somebody of its own. */
export function somebody() {
  const family = `Quix${"abcdefghijklmnopqrstuvwxyz"[serial % 26]}${"aeiou"[Math.floor(serial / 26) % 5]}é${serial++}n`;
  const [given, email] = [
    `Zelph${family.slice(4)}`,
    `z.${family.replace("é", "e").toLowerCase()}@example.com`,
  ];
  const pattern = new RegExp(`${given}|${family}|${email}`, "i");
  return { given, family, name: `${given} ${family}`, email, pattern };
}
