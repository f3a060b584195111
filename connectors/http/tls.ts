import { createSecureContext, type SecureContext } from "node:tls";
import { InputError } from "../../src/platform/errors.js";

/** All in PEM. */
export interface Tls {
  certificate?: string;
  privateKey?: string;
  /** Trusted in place of the usual authorities. */
  ca?: string;
}

export function secureContextOf({ certificate, privateKey, ca }: Tls): SecureContext {
  try {
    return createSecureContext({ cert: certificate, key: privateKey, ca });
  } catch (error) {
    throw new InputError(
      `The source's certificate and privateKey cannot be used (${(error as NodeJS.ErrnoException).code}). ` +
        "Give a pair that belongs together, in PEM and with no passphrase.",
    );
  }
}
