/** Every text in a workflow's history, those in its payloads too. */
export function textsIn(value: unknown): string[] {
  if (value instanceof Uint8Array) return [Buffer.from(value).toString()];
  return value && typeof value === "object" ? Object.values(value).flatMap(textsIn) : [String(value)];
}
