import { z } from "zod";
import { checkedBy } from "../../config/labels.js";
import { InputError } from "../../errors.js";
import { formatId, type IdKind, parseId } from "../../reports/ids.js";
import { faultOfEffective, faultOfMoment } from "../../time/moment.js";

const IN_TENANT_ZONE = "An ISO 8601 date or time. Without an offset it is in the tenant's time zone.";

export const moment = checkedBy(faultOfMoment).describe(IN_TENANT_ZONE);

export const effective = checkedBy(faultOfEffective).describe(`When it takes effect. ${IN_TENANT_ZONE}`);

/** Takes `f_7`, or just `7`, and gives the number. */
export function idOf(kind: IdKind): z.ZodType<number, string> {
  return z
    .string()
    .describe(`Such as ${formatId(kind, 7)}.`)
    .transform((given, context) => {
      try {
        return parseId(kind, given);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue(error.message);
        return z.NEVER;
      }
    });
}

/** An ignored parameter would pass for one that worked: `asOf` with no history, or a misplaced `dryRun`. */
export const noQuery = z.strictObject({});
