import { z } from "zod";
import { isStorable } from "../../../../connectors/scim/json.js";
import { nameKeyOf } from "../../../people/cards.js";
import { moment } from "../fields.js";

const ZONE = "Without an offset it is in the tenant's time zone. The default is now.";

export const asOf = moment.optional().describe(`As things stood at this ISO 8601 date or time. ${ZONE}`);

export const knownAt = moment
  .optional()
  .describe(`As Orgline believed at this ISO 8601 date or time. ${ZONE}`);

/** For text in a cursor, which the check of the request cannot see into. */
export const storable = z.string().refine(isStorable);

export const nameKey = { schema: z.tuple([storable, z.guid()]), of: nameKeyOf };
