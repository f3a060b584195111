import { PRESET_NAMES } from "../../mappings/preset-registry.js";

export interface Places {
  /** Of a server on loopback that the test has started. */
  port: number;
  /** In the test's temporary folder. */
  file: string;
}

/** A copy of a body in which all that could send the server somewhere names the test's own server or file. */
export function pinned(value: unknown, places: Places): unknown {
  if (typeof value === "string") return value.replaceAll("${", "{");
  if (Array.isArray(value)) return value.map((entry) => pinned(entry, places));
  if (typeof value !== "object" || value === null || Buffer.isBuffer(value)) return value;

  const scheme = "kind" in value && value.kind === "sftp" ? "sftp" : "http";
  const fields = Object.entries(value).map(([key, inner]) => {
    if (/url$/i.test(key)) return [key, `${scheme}://127.0.0.1:${places.port}/customreport2/kiln/staff`];
    if (key === "path") return [key, places.file];
    // A mapping's name is a path, unless it is a preset's.
    const isPath = key === "mapping" && typeof inner === "string" && !PRESET_NAMES.includes(inner);
    return [key, isPath ? places.file : pinned(inner, places)];
  });
  return Object.fromEntries(fields);
}
