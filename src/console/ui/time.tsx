import type { ReactNode } from "react";
import { useMe } from "../session/session.js";
import { dayOf, relativeTimeOf, timeOf } from "../words/times.js";

const FORMS = { relative: relativeTimeOf, day: dayOf, full: timeOf };

/** In the tenant's time zone, which is the one that its dates and schedules are in. */
export function Time({ at, form = "relative" }: { at: string; form?: keyof typeof FORMS }): ReactNode {
  const { timeZone } = useMe().tenant;
  return (
    <time dateTime={at} title={`${timeOf(at, timeZone)} (${timeZone})`}>
      {FORMS[form](at, timeZone)}
    </time>
  );
}
