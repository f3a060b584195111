import { z } from "zod";
import { nameKeyOf } from "../../../directory/people/cards.js";
import { isStorable } from "../../../platform/schema/storable.js";

/** For text in a cursor, which the check of the request cannot see into. */
export const storable = z.string().refine(isStorable);

export const nameKey = { schema: z.tuple([storable, z.guid()]), of: nameKeyOf };
