import { address, defineKind } from "../kind.js";

export const oidc = defineKind({ label: "OIDC", settings: { url: address }, delivery: "records" });
