import type { Profile } from "@node-saml/node-saml";
import { ClaimReader, type UsualNames } from "../login/claims.js";
import type { Identity } from "../login/protocol.js";
import type { Settings } from "./kind.js";

const CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
const ENTRA = "http://schemas.microsoft.com/identity/claims";
const TRANSIENT = "urn:oasis:names:tc:SAML:2.0:nameid-format:transient";

// Entra ID's `${CLAIMS}/name` is the user's principal name, and so is not among these.
const USUAL_ATTRIBUTES: UsualNames = {
  id: [`${ENTRA}/objectidentifier`, "NameID"],
  email: [`${CLAIMS}/emailaddress`, "email", "mail", "NameID"],
  name: [`${ENTRA}/displayname`, "displayName", "name"],
  givenName: [`${CLAIMS}/givenname`, "firstName", "givenName"],
  familyName: [`${CLAIMS}/surname`, "lastName", "surname", "sn"],
  title: [`${CLAIMS}/jobtitle`, "title", "jobTitle"],
  department: [`${CLAIMS}/department`, "department"],
  manager: ["managerEmail", "manager_email", "manager"],
};

export function identityOf({ attributes, nameID, nameIDFormat }: Profile, settings: Settings): Identity {
  // A transient one would make a new alias at each log-in.
  const NameID = nameIDFormat === TRANSIENT ? undefined : nameID;
  const reader = new ClaimReader("attributes", USUAL_ATTRIBUTES, settings.attributes);
  return reader.identityIn({ ...Object(attributes), NameID });
}
