import { useMe } from "../session/session.js";
import { isoDayOf } from "../words/times.js";
import { useAddress } from "./use-address.js";

interface Times {
  /** For any read of the page. */
  times: { asOf?: string; knownAt?: string };
  isNow: boolean;
  /** What is shown may no longer be so, and is not to be changed from here. */
  isPast: boolean;
}

/** The time at which the page is read, which is in its address. */
export function useTimes(): Times {
  const [{ day, knownOn }] = useAddress();
  const { timeZone } = useMe().tenant;
  return {
    times: { asOf: endOf(day), knownAt: endOf(knownOn) },
    isNow: !day && !knownOn,
    isPast: knownOn !== undefined || (day !== undefined && day < isoDayOf(Date.now(), timeZone)),
  };
}

const LAST_MOMENT = "YYYY-MM-DDT23:59:59.999";

/** A day, minute or second is shown as it ended, so that the day of an import has the people who came with it. */
function endOf(time: string | undefined): string | undefined {
  return time && time + LAST_MOMENT.slice(time.length);
}
