import { EMAIL } from "../../mappings/values/emails.js";
import { MANUAL_STATUSES, type ManualField } from "../engine/verify/manual-values.js";
import { InputError } from "../platform/errors.js";

/** Checks what an operator gives a field, and puts it in the form that a feed's cells have. */
export function readManualValue(field: ManualField, text: string): string {
  const value = text.trim().normalize("NFC");
  if (value === "")
    throw new InputError("The value is blank. To go back to the feed's, use `orgline override withdraw`.");
  if (field === "status" && !MANUAL_STATUSES.some((status) => status === value)) {
    throw new InputError(`"${value}" is no status. Give one of ${MANUAL_STATUSES.join(", ")}.`);
  }
  if (field === "email" && !EMAIL.test(value)) {
    throw new InputError(`"${value}" is not an email address. Write one such as ana@example.com.`);
  }
  return value;
}
