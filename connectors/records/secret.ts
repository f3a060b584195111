import { secret } from "../kind.js";

const FORM = "whsec_ and then 24 to 64 random bytes in base64";

/** For a kind with no webhooks of its own. A value that names a variable or a file is not known yet. */
export const webhookSecret = secret
  .regex(/^(whsec_[A-Za-z0-9+/]{32,86}={0,2}|\$\{.+\})$/, `must be ${FORM}.`)
  .meta({ format: "password" })
  .optional()
  .describe(`Lets the source take records as Standard Webhooks: ${FORM}.`);
