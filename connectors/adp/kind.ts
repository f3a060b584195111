import { address, defineKind } from "../kind.js";

export const adp = defineKind({ label: "ADP", settings: { url: address }, delivery: "pages" });
