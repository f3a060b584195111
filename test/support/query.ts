import { randomUUID } from "node:crypto";
import pg from "pg";

export async function query(databaseUrl: string, sql: string): Promise<unknown[]> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

export function newDatabaseName(): string {
  return `orgline_test_${randomUUID().replaceAll("-", "")}`;
}

export function urlOf(server: string, database: string): string {
  return Object.assign(new URL(server), { pathname: database }).href;
}
