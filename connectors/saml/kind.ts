import { flag, text } from "../../src/platform/schema/parts.js";
import { address, defineKind, type SettingsOf } from "../kind.js";
import { claimNames, refuseFeedKeys, returnUrl } from "../login/settings.js";
import { certificatesIn } from "./certificates.js";

/** What a file or a variable holds is checked once it is put in. */
const certificate = text.refine(
  (value) => value.startsWith("${") || certificatesIn(value).length > 0,
  "must be the provider's signing certificate, in PEM or base64.",
);

const settings = {
  url: address.describe("The provider's single sign-on address, for the HTTP-Redirect binding"),
  issuer: text.describe("The provider's entity id"),
  certificate: certificate.describe("The provider's signing certificate, or several while it is replaced"),
  audience: text.optional().describe("Orgline's entity id. The default is the address of its metadata."),
  allowUnsolicited: flag.optional().describe("Takes log-ins that start at the provider"),
  attributes: claimNames.optional(),
  returnUrl,
};

export type Settings = SettingsOf<typeof settings>;

export const saml = defineKind({ label: "SAML", settings, check: refuseFeedKeys, delivery: "records" });
