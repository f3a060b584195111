import { address, defineKind } from "../kind.js";

export const saml = defineKind({ label: "SAML", settings: { url: address }, delivery: "records" });
