import type { Table } from "../../connectors/connector.js";
import { InputError } from "../../src/platform/errors.js";
import { isDate } from "../values/dates.js";
import { isEmail } from "../values/emails.js";
import { quote } from "./context.js";
import { fieldOfHeader } from "./headers.js";

const ID_LIKE = /^\p{L}{0,4}[-_]?\d+$/u;

/** Call it when no id column was found: the first row may be a person, whom no setting can make a header. */
export function refuseMissingHeader({ name, headerLine, headers, columns }: Table): void {
  const idLike = headers.filter((header) => ID_LIKE.test(header));
  // Numbered headers, such as Col1 and Col2, are still headers.
  const ids = idLike.length === headers.length && !idLike.some((id) => /^\d/.test(id)) ? [] : idLike;
  const example =
    headers.find((header) => isEmail(header) || isDate(header)) ??
    ids[0] ??
    headers.find((header) =>
      columns.some((column) => column.header !== header && column.cells.includes(header)),
    );
  const known = headers.filter((header) => fieldOfHeader(header) !== undefined);
  if (example === undefined || known.length > headers.length / 2) return;
  throw new InputError(
    `${name}, line ${headerLine}: the header row is missing. The first row holds values such as ${quote(example)}, ` +
      "not the names of columns.\nAdd a first row that names each column, such as id, name and manager.",
  );
}
