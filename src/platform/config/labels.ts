import { z } from "zod";

/** One line of text. */
export function label(most: number): z.ZodString {
  return z
    .string()
    .trim()
    .normalize("NFC")
    .min(1, "must not be blank.")
    .max(most, `may have at most ${most} characters.`)
    .regex(/^\P{Cc}*$/u, "must be one line of text.");
}

export function checkedBy(faultOf: (given: string) => string | undefined): z.ZodString {
  return z.string().superRefine((given, context) => {
    const fault = faultOf(given);
    if (fault) context.addIssue(fault);
  });
}
