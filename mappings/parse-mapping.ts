import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { InputError } from "../src/errors.js";
import { type Mapping, mappingSchema } from "./schema.js";

/** Parses and checks the text of a mapping file. JSON is YAML too. */
export function parseMapping(name: string, text: string): Mapping {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), { lineCounter, prettyErrors: false });
  const place = (offset: number): string => `${name}, line ${lineCounter.linePos(offset).line}`;

  const [syntaxError] = document.errors;
  if (syntaxError) {
    throw new InputError(
      `${place(syntaxError.pos[0])}: this is not valid YAML or JSON (${syntaxError.message}). ` +
        "Indent with spaces, and put quotes around a value that holds a colon, a # or a bracket.",
    );
  }
  const result = mappingSchema.safeParse(toSettings(name, document));
  if (result.success) return result.data;

  const problems = result.error.issues.map((issue) => {
    const subject = issue.path.filter((key) => typeof key === "string").join(".") || "the mapping";
    return `${place(offsetOf(document, issue))}: ${subject} ${issue.message}`;
  });
  throw new InputError(problems.join("\n"));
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
  const node = document.getIn(issue.path, true);
  if (issue.code === "unrecognized_keys" && isMap(node)) {
    const key = node.items.map((pair) => pair.key).find((key) => String(key) === issue.keys[0]);
    if (isNode(key)) return key.range?.[0] ?? 0;
  }
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}
