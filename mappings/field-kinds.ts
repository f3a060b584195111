import type { Column } from "../connectors/connector.js";
import type { Context } from "./detect/context.js";
import { statusReaderFor } from "./detect/status-column.js";
import type { Field } from "./fields.js";
import {
  type CellKind,
  codeKind,
  dateKind,
  emailKind,
  fteKind,
  idKind,
  nameKind,
  primaryKind,
  saKind,
  statusKind,
  terminationDateKind,
  textKind,
} from "./values/cell-schemas.js";
import type { DateOrder } from "./values/dates.js";

/** How a field reads the cells of this column. */
export function kindOf(
  context: Context,
  field: Field,
  column: Column,
  dateOrder: DateOrder | undefined,
): CellKind {
  switch (field) {
    case "id":
    case "manager":
      return idKind;
    case "positionId":
    case "jobCode":
    case "costCenter":
    case "department":
    case "dottedLineManager":
      return codeKind;
    case "sa":
    case "parentSa":
      return saKind;
    case "name":
    case "givenName":
    case "familyName":
      return nameKind;
    case "email":
      return emailKind;
    case "primary":
      return primaryKind;
    case "fte":
      return fteKind(context.mapping.fteUnit === "percent");
    case "status":
      return statusKind(statusReaderFor(context, column));
    case "hireDate":
    case "effectiveDate":
      return dateKind(dateOrder);
    case "terminationDate":
      return terminationDateKind(dateOrder);
    default:
      return textKind;
  }
}
