import { InputError } from "../../errors.js";
import { type Card, requireCard } from "../../people/cards.js";
import type { Viewpoint } from "../../people/viewpoint.js";
import type { Caller } from "../../tokens/tokens.js";
import { Problem } from "../problem.js";

// What a token or log-in that stands for a person may read of others.

/** The one person about whom a member may ask. Undefined for a stronger role, which may ask about anyone. */
export function onlySubjectOf({ role, personId }: Caller): string | undefined {
  return role === "member" ? (personId ?? undefined) : undefined;
}

/** With `only`, anyone else is refused in the same words, whether or not they exist. */
export async function requireSubject(
  view: Viewpoint,
  worker: string,
  only: string | undefined | null,
): Promise<Card> {
  const person = await requireCard(view, worker).catch((error) => {
    if (!only || !(error instanceof InputError)) throw error;
  });
  if (person && (!only || person.personId === only)) return person;
  throw new Problem(
    403,
    "forbidden",
    "This token or log-in stands for one person, and may ask only about them.",
  );
}
