import { type ReactNode, useEffect, useState } from "react";
import { TextField } from "./fields.js";

/** A day is shown as it ended, so that the day of an import has the people who came with it. */
export function endOf(day: string | undefined): string | undefined {
  return day && `${day}T23:59:59.999`;
}

/** A year is typed a digit at a time, and each digit makes a date. Only a likely one is acted on. */
export function DayField({
  label,
  day = "",
  onChange,
}: {
  label: string;
  day?: string;
  onChange(day: string): void;
}): ReactNode {
  const [typed, setTyped] = useState(day);
  useEffect(() => setTyped(day), [day]);
  function take(value: string): void {
    setTyped(value);
    if (value === "" || /^(19|2\d)\d\d-/.test(value)) onChange(value);
  }
  return (
    <TextField label={label} type="date" min="1900-01-01" max="2999-12-31" value={typed} onChange={take} />
  );
}
