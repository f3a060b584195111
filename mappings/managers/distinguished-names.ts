// A directory's distinguished name, such as `CN=Ruiz\, Ana,OU=Staff,DC=example,DC=com` (RFC 4514).

const START = /^[a-z]+\s*=/i;
/** Exports do not always escape a comma, so only one before another attribute ends a value. */
const ATTRIBUTE = /\s*([a-z]+)\s*=\s*("(?:\\.|[^"\\])*"|(?:\\.|[^\\])*?)\s*(?:[,;](?=\s*[a-z]+\s*=)|$)/giy;
const ESCAPE = /((?:\\[0-9a-f]{2})+)|\\(.)/gi;

export interface DistinguishedName {
  /** The same for any spacing, letter case and way of escaping. */
  key: string;
  /** The value that names the entry itself: `Ruiz, Ana`. */
  entry: string;
}

export function readDistinguishedName(text: string): DistinguishedName | undefined {
  if (!START.test(text)) return undefined;
  const attributes = [...text.matchAll(ATTRIBUTE)].map(([, type, value = ""]) => [type, unescaped(value)]);
  const entry = attributes[0]?.[1];
  const key = attributes.map((attribute) => attribute.join("=")).join(",");
  return entry ? { key: key.toLowerCase(), entry } : undefined;
}

function unescaped(value: string): string {
  return value
    .replace(/^"(.*)"$/, "$1")
    .replace(
      ESCAPE,
      (_, bytes, character) => character ?? Buffer.from(bytes.replaceAll("\\", ""), "hex").toString(),
    )
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .replace(/ ?, ?/g, ", ")
    .trim();
}
