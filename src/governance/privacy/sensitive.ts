import type { SensitiveField } from "../../../mappings/fields.js";
import { REDACTED, SENSITIVE_FIELDS } from "../../../mappings/fields.js";
import { recordAudit } from "../../directory/audit-trail.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { isSeen, timesOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { idsOf } from "../../outbound/events/append.js";
import { selectAll } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { decryptAttribute } from "../../platform/keys/attributes.js";
import { openKeyring } from "../../platform/keys/keyring.js";

export interface Reader {
  /** As the audit trail has it. */
  actor: string;
  hasClearance: boolean;
  reason?: string;
}

export interface SensitiveValues extends Record<SensitiveField, string | null> {
  isRedacted: boolean;
}

/** The one way to a person's sensitive values. A read is in the audit trail before it is answered. */
export async function readSensitive(view: AsOf, person: Card, reader: Reader): Promise<SensitiveValues> {
  if (!reader.hasClearance) return { isRedacted: true, payBand: REDACTED, performanceFlags: REDACTED };

  const [stored] = await selectAll<Record<SensitiveField, string | null>>(
    view.tx,
    `select pay_band as "payBand", performance_flags as "performanceFlags"
     from person_versions as version
     where tenant_id = $3 and person_id = $4 and ${isSeen("version")}`,
    [...timesOf(view), view.tenantId, person.personId],
  );
  const keys = await openKeyring(view.tx);
  await logRead(view, "read_sensitive", person, reader);
  const open = (field: SensitiveField): string | null => decryptAttribute(keys, field, stored?.[field]);
  return { isRedacted: false, payBand: open("payBand"), performanceFlags: open("performanceFlags") };
}

export function logRead(
  view: AsOf,
  action: "read_sensitive" | "export_person",
  person: Card,
  reader: Reader,
): Promise<void> {
  const { actor, reason = null, hasClearance } = reader;
  const details = {
    ...idsOf(person),
    fields: hasClearance ? SENSITIVE_FIELDS : [],
    asOf: timestampOf(view.valid),
  };
  return recordAudit(view.tx, { id: null, tenantId: view.tenantId, actor }, { action, reason, details });
}
