import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Overview } from "../api/documents.js";
import { people, plural } from "../words/numbers.js";

/** Setting a finding aside takes it off the list, and frees nobody. */
export function SetAside({ overview: { errorsSetAside, held, waiting } }: { overview: Overview }): ReactNode {
  if (errorsSetAside === 0) return null;
  const isOne = errorsSetAside === 1;
  return (
    <p>
      <Link href="/quarantine?state=dismissed">{plural(errorsSetAside, "finding")}</Link>{" "}
      {isOne ? "is" : "are"} set aside, and what {isOne ? "it holds" : "they hold"} is still held.{" "}
      {held + waiting > 0 && `The tree lacks ${people(held + waiting)}.`}
    </p>
  );
}
