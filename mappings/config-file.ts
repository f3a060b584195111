import { buffer, text as textOf } from "node:stream/consumers";
import { type Document, isMap, isNode, isScalar, LineCounter, visit } from "yaml";
import type { z } from "zod";
import { decodeText } from "../connectors/file/csv/decode.js";
import { encodingOf } from "../connectors/file/csv/encodings.js";
import { filePayload } from "../connectors/file/file-payload.js";
import { InputError } from "../src/platform/errors.js";
import { parseYaml } from "./parse-yaml.js";
import { findYamlFault } from "./yaml-faults.js";

const MAX_CONFIG_BYTES = 1024 ** 2;
const MAX_PROBLEMS_SHOWN = 50;

/** Reads and checks a YAML or JSON file. `what` is its kind, as messages call it: "mapping". */
export async function loadConfig<T>(path: string, schema: z.ZodType<T>, what: string): Promise<T> {
  return parseConfig(path, await readText(path, what), schema, what);
}

/** Parses and checks the text of a file. JSON is YAML too. Numbers and booleans reach the schema as text. */
export function parseConfig<T>(name: string, text: string, schema: z.ZodType<T>, what: string): T {
  const lineCounter = new LineCounter();
  const document = parseYaml(text.replace(/\r\n?/g, "\n"), lineCounter);
  const place = (offset: number): string => `${name}, line ${lineCounter.linePos(offset).line}`;

  const [syntaxError] = document.errors;
  if (syntaxError) {
    throw new InputError(
      `${place(syntaxError.pos[0])}: this is not valid YAML or JSON (${syntaxError.message}). ` +
        "Indent with spaces, and put quotes around a value that holds a colon, a #, a * or a bracket.",
    );
  }
  const fault = findYamlFault(document);
  if (fault) throw new InputError(`${place(fault.offset)}: ${fault.message}`);
  const result = schema.safeParse(toSettings(name, document));
  if (result.success) return result.data;

  const problems = result.error.issues.slice(0, MAX_PROBLEMS_SHOWN).map((issue) => {
    const subject = issue.path.filter((key) => typeof key === "string").join(".") || `the ${what}`;
    return `${place(offsetOf(document, issue))}: ${subject} ${issue.message}`;
  });
  throw new InputError(problems.join("\n"));
}

async function readText(path: string, what: string): Promise<string> {
  const payload = await filePayload(path);
  if (payload.size > MAX_CONFIG_BYTES) {
    throw new InputError(`${path} is over 1 MiB, too large for a ${what}. Check that it is not the roster.`);
  }
  const bytes = await buffer(payload.open());
  try {
    return await textOf(decodeText(payload, encodingOf(bytes)));
  } catch {
    throw new InputError(`${path} is not UTF-8 or UTF-16 text. Save the ${what} as UTF-8.`);
  }
}

function toSettings(name: string, document: Document): unknown {
  // YAML reads `root: 007` as 7 and the status word `TRUE` as a boolean; both are meant as written.
  visit(document, {
    Scalar(key, node) {
      if ((node.value !== null || key === "key") && typeof node.value !== "string") node.value = node.source;
    },
  });
  // A key with nothing after it, such as `columns:` above commented lines, is a key left out.
  if (isMap(document.contents)) {
    document.contents.items = document.contents.items.filter(
      ({ value }) => !isScalar(value) || value.value !== null,
    );
  }
  try {
    return document.toJS() ?? {};
  } catch (error) {
    throw new InputError(
      `${name}: ${(error as Error).message}. Put quotes around a value that starts with *.`,
    );
  }
}

function offsetOf(document: Document, issue: z.core.$ZodIssue): number {
  const node = nearestNode(document, issue.path);
  if (issue.code === "unrecognized_keys" && isMap(node)) {
    const key = node.items.map((pair) => pair.key).find((key) => String(key) === issue.keys[0]);
    if (isNode(key)) return key.range?.[0] ?? 0;
  }
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

/** A key that is missing has no line, so its parent's stands in. */
function nearestNode(document: Document, path: readonly PropertyKey[]): unknown {
  const node = document.getIn(path, true);
  return isNode(node) || path.length === 0 ? node : nearestNode(document, path.slice(0, -1));
}
