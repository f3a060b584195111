import { headerKeys, headerRank } from "../detect/headers.js";
import { wordKey, wordKeys } from "../values/words.js";
import type { EndingKind } from "./kinds.js";

/** The headers whose meaning is certain. Case, accents, spaces and punctuation do not count. */
const CERTAIN: Partial<Record<EndingKind, string>> = {
  terminated: `terminated, is terminated, has left, leaver, is leaver, archived, is archived, deleted, is deleted,
    soft deleted, deleted date time, deletion time, soft deletion timestamp, deprovisioned, offboarded, deceased,
    ausgetreten, ausgeschieden, archiviert, archivé, archivado, desligado, arquivado, uit dienst, gearchiveerd`,
  suspended: `suspended, is suspended, account suspended, locked, is locked, locked out, is locked out,
    account locked, account locked out, user locked, blocked, is blocked, account blocked, block credential,
    block sign in, sign in blocked, frozen, is frozen, deactivated, is deactivated, account disabled,
    is account disabled, login disabled, locked by intruder, ns account lock, pwd account locked time,
    ds pwp account disabled, msDS user account disabled, gesperrt, konto gesperrt, deaktiviert, suspendu, bloqué,
    compte bloqué, verrouillé, désactivé, suspendido, bloqueado, cuenta bloqueada, desactivado, suspenso,
    conta bloqueada, desativado, geblokkeerd, geschorst, vergrendeld, uitgeschakeld`,
  on_leave: `on leave, is on leave, on leave flag, leave of absence, on leave of absence, loa, on loa,
    furloughed, on furlough, beurlaubt,
    in elternzeit, en congé, en excedencia, de licencia, afastado, de licença, em licença, met verlof`,
  enabled: `enabled, is enabled, account enabled, user enabled, login enabled, sign in allowed, sign in enabled,
    aktiviert, compte activé, habilitado, ingeschakeld`,
  accountControl: "user account control, uac, msDS user account control computed",
  expiry: `account expires, account expiration date, account expiration, account expiry, account expiry date,
    login expiration time, krb principal expiration, ds pwp account expiration time, kontoablaufdatum`,
  expiryDays: "shadow expire",
};

const CONTRACT_END = wordKeys(`contract end, contract end date, end of contract, contract expiry,
  contract expiry date, contract expiration date, engagement end, engagement end date, vertragsende, befristet bis,
  fin de contrat, date de fin de contrat, fin de contrato, fecha fin de contrato, fecha de fin de contrato,
  fim do contrato, término do contrato, data de fim do contrato, einde contract, einddatum contract`);

const PLAIN_END = wordKeys(`end, end date, valid to, valid until, effective to, effective end date, to date,
  assignment end, assignment end date, ende, enddatum, gültig bis, date de fin, fecha de fin, fecha fin,
  data de fim, data fim, data de término, einddatum, geldig tot`);

const KIND_OF_KEY = new Map(
  Object.entries(CERTAIN).flatMap(([kind, list]) => wordKeys(list).map((key) => [key, kind as EndingKind])),
);

export function certainKindOf(header: string): EndingKind | undefined {
  return headerKeys(header).flatMap((key) => KIND_OF_KEY.get(key) ?? [])[0];
}

export function isContractEnd(header: string): boolean {
  return headerKeys(header).some((key) => CONTRACT_END.includes(key));
}

export function isPlainEnd(header: string): boolean {
  return headerKeys(header).some((key) => PLAIN_END.includes(key));
}

/** What a header hints at: an end or a lock, why there was one, being employed, or a status. */
export type Hint = "end" | "reason" | "employed" | "status";

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().split(/\s+/).join("|")})$`);

/** These are about employment or an account unless the header says otherwise. */
const STRONG_END =
  anyOf(`terminat.* termed termd attrition attrited leaver leaving resign.* dismiss.* offboard.* deactivat.* deprovision.*
  disabled inactive inactivat.* lock locked suspended suspension revoked archived deleted deceased death fired
  separation separated redundan(t|cy) austritt.* ausgeschieden ausgetreten gekundigt kundigung gesperrt inaktiv
  inactif licenciement demission inactivo despido cese bloqueado inativo desligamento desligado demissao rescisao
  inactief ontslag.* uitdienst.* geblokkeerd`);
/** These are only if nothing else in the header gives them another subject, as in "Probation End". */
const WEAK_END =
  anyOf(`end ends ended ending enddate until expir.* exit exited left leave last final term quit
  finish finished retired retirement departure departed ceased cessation block blocked barred banned frozen closed
  removed former ex alumn(i|us|a) gone dol lwd
  (vertrags|beschaftigungs)?ende enddatum befristet.* ablauf.* fin sortie depart baja salida saida fim
  termino eind.*`);
const EMPLOYED = anyOf(
  "active enabled employed current can allowed working aktiv actif activo ativo actief dienst",
);
const STATUS = anyOf(".*status state stat standing lifecycle statut etat estado estatus situacion situacao");
const SUBJECT = anyOf("employment access account login shell");
const TYPE = anyOf("type category");
const END_OF_PERIOD = anyOf("end ends ended enddate until expir.*");
const REASON = anyOf("reason .*grund motif motivo .*reden");
const NEUTRAL =
  anyOf(`is has was still currently the of on at out in to flag yn y n ind indicator date dt day time
  timestamp account acct user login logon sign access badge employee emp ee worker staff person hr employment work
  employed  worked contract contractor assignment engagement placement job position service company actual planned expected
  scheduled effective fixed temp temporary intern internship vendor external non
  datum am bis de du la le del do da fecha data contrat contrato konto compte cuenta conta`);
const OTHER_SUBJECT =
  anyOf(`marital civil veteran military student visa permit passport citizenship immigration tax
  filing benefits? insurance coverage pension union plan licen[cs]e cert.* training review probation.* password pwd
  mfa 2sv 2fa mailbox device card project rehire eligib.* notice period previous prior original manager
  supervisor spouse dependents? by count familien.* disability application`);

export function hintOfHeader(header: string): Hint | undefined {
  const kind = certainKindOf(header);
  if (kind === "on_leave") return undefined;
  if (kind) return kind === "enabled" ? "employed" : "end";
  if (headerRank("terminationDate", header) !== undefined) return "end";
  return hintOfWords(header) ?? (headerRank("status", header) === undefined ? undefined : "status");
}

function hintOfWords(header: string): Hint | undefined {
  const words = header
    .slice(0, 200)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ")
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .map(wordKey)
    .filter(Boolean);
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const isOnly = (pattern: RegExp): boolean =>
    has(pattern) && words.every((word) => [pattern, NEUTRAL, STATUS].some((known) => known.test(word)));

  if (isContractEnd(header) || isPlainEnd(header)) return "end";
  if (has(OTHER_SUBJECT)) return undefined;
  if (has(STRONG_END)) return has(REASON) ? "reason" : "end";
  // "Last Login" and "Last Date" say nothing of an end.
  const isLastOfSomething = words.includes("last") && !words.includes("day") && !words.includes("worked");
  // "Leave End Date" is the day on which someone came back.
  const isEndOfLeave = words.includes("leave") && has(END_OF_PERIOD);
  if (isOnly(WEAK_END) && !isLastOfSomething && !isEndOfLeave) return "end";
  if (isOnly(EMPLOYED) || (words.includes("has") && isOnly(SUBJECT))) return "employed";
  // "Access", "Employment" or "Person Type" alone may hold a status too.
  return has(STATUS) || isOnly(SUBJECT) || isOnly(TYPE) ? "status" : undefined;
}
