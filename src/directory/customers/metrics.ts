import type { Transaction } from "../../platform/db/database.js";

export type MetricHolder = { saId: number } & ({ personId: string } | { customer: string });

export interface Metric {
  name: string;
  value: number;
  mode: "add" | "set";
}

export async function recordMetric(
  tx: Transaction,
  holder: MetricHolder,
  { name, value, mode }: Metric,
): Promise<void> {
  const [column, key] = "customer" in holder ? ["customer", holder.customer] : ["person_id", holder.personId];
  if (mode === "set" && "personId" in holder) {
    // Part of the total may stand under the UUID of someone who has since been merged into them.
    const sql = "delete from metrics where person_id = any (aliases_of($1)) and sa_id = $2 and name = $3";
    await tx.query(sql, [key, holder.saId, name]);
  }
  await tx.query(
    `insert into metrics (${column}, sa_id, name, value)
     values ($1, $2, $3, $4)
     on conflict (${column}, sa_id, name) where ${column} is not null do update
     set value = excluded.value + case when $5 then metrics.value else 0 end`,
    [key, holder.saId, name, value, mode === "add"],
  );
}

export async function dropMetricsOf(tx: Transaction, saId: number, customer: string): Promise<void> {
  await tx.query("delete from metrics where customer = $2 and sa_id = $1", [saId, customer]);
}
