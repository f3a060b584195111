import { address, defineKind } from "../kind.js";

export const gusto = defineKind({ label: "Gusto", settings: { url: address }, delivery: "pages" });
