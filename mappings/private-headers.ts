import { headerKey } from "./detect/headers.js";

/** Pay, birth dates, government ids, bank accounts and home addresses. A roster needs none of them. */
const PRIVATE = new RegExp(
  [
    "salary|salaire|salario|gehalt|compensation|bonus|wage|(base|gross|annual|hourly)(pay|rate)|payrate",
    "birth(date|day)|dateofbirth|^dob$|geburtsdatum|naissance|nacimiento",
    "^ssn|ssn$|socialsecurity|nationalid|nationalinsurance|passport|taxid",
    "iban|bankaccount|homeaddress|homephone",
  ].join("|"),
);

/** Whether a header says that its values are private, though no mapping does. */
export function looksPrivate(header: string): boolean {
  return PRIVATE.test(headerKey(header));
}
