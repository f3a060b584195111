/** A change that the proxy makes to the product's SQL. The product has no switch for it. */
export interface Sabotage {
  name: string;
  text: string;
  /** No longer than `text`, so that the message keeps its length. */
  instead: string;
}

export const SABOTAGES: Sabotage[] = [
  {
    name: "tenant-lock",
    text: "select from tenants where id = $1 for no key update",
    instead: "select from tenants where id = $1",
  },
];

/** Changes the bytes in place, and tells whether it did. */
export function applySabotage(chunk: Buffer, { text, instead }: Sabotage): boolean {
  const at = chunk.indexOf(text);
  if (at >= 0) chunk.write(instead.padEnd(text.length), at);
  return at >= 0;
}
