import type { WorkerStatus } from "../record.js";
import { isPlaceholder } from "./placeholders.js";
import { readFlag, wordKey, wordKeys } from "./words.js";

const WORDS: Record<WorkerStatus, string> = {
  active: `active, a, act, current, employed, enabled, working, hired, rehired, probation, probationary,
    on probation, notice, on notice, notice period, serving notice, active employee, active assignment,
    aktiv, beschäftigt, probezeit, actif, en poste, en activité, présent, alta, de alta, en activo, vigente,
    trabalhando, in dienst, werkzaam, activo, activa, ativo, ativa, attivo, actief, aktywny, активен, активный, работает`,
  on_leave: `leave, l, on leave, loa, leave of absence, paid leave, unpaid leave, leave with pay,
    maternity, maternity leave, paternity leave, parental leave, sick leave, medical leave, fmla,
    sabbatical, furlough, furloughed, career break, active on leave,
    beurlaubt, elternzeit, mutterschutz, ruhend, congé, en congé, congé parental, congé maternité,
    congé sabbatique, arrêt maladie, excedencia, en excedencia, licencia, de licencia, permiso, baja médica,
    baja por maternidad, afastado, afastada, licença, de licença, em licença, licença maternidade, férias,
    verlof, met verlof, ouderschapsverlof, zwangerschapsverlof, отпуск, в отпуске`,
  suspended: `suspended, locked, locked out, blocked, frozen, gesperrt, suspendiert, suspendu, suspendue, bloqué,
    suspendido, suspendida, bloqueado, bloqueada, suspenso, suspensa, geschorst, geblokkeerd`,
  pending: `pending, pre-hire, pre-start, preboarding, onboarding, future, future hire, pending hire,
    future start, future starter, future employee, pending start, not started, not yet started, yet to start,
    yet to join, offer accepted, staged, zukünftig, vor eintritt, eintritt geplant, à venir, futur, pré-embauche,
    futuro, pendiente, pendiente de alta, pendente, pré-admissão, toekomstig, nog niet in dienst`,
  terminated: `terminated, t, term, termed, inactive, i, not active, left, leaver, former, ex-employee,
    resigned, retired, deceased, dismissed, separated, exited, departed, ended, withdrawn, laid off,
    voluntarily terminated, terminated for cause, offboarded, disabled, deactivated, deprovisioned,
    archived, deleted, inaktiv, ausgetreten, ausgeschieden, entlassen, deaktiviert, inactif, sorti, sortie,
    parti, partie, licencié, démissionnaire, retraité, désactivé, cesado, cesada, despedido, despedida, jubilado,
    jubilada, desvinculado, dado de baja, baja, inactivo, inactiva, inativo,
    inativa, desligado, desligada, demitido, demitida, aposentado, aposentada, cessato, uit dienst, inactief,
    ontslagen, gepensioneerd, уволен, уволена`,
};

const STATUS_OF_WORD = new Map(
  Object.entries(WORDS).flatMap(([status, list]) =>
    wordKeys(list).map((key) => [key, status as WorkerStatus]),
  ),
);

const EMPLOYMENT_TYPE =
  /^(active|regular)?(fulltime|parttime|ft|pt|contract(or)?|intern|temp(orary)?|permanent|seasonal|casual)$/;

/** Headers under which "yes" is the bad news. */
const INVERTED_HEADERS: [RegExp, WorkerStatus][] = [
  [
    /^(is|has|account|user)?(terminated|termed|inactive|disabled|deactivated|deleted|left|leaver)(flag|yn)?$/,
    "terminated",
  ],
  [/^(is|account|user)?(suspended|blocked|locked)(flag|yn)?$/, "suspended"],
  [/^(is)?onleave(flag|yn)?$/, "on_leave"],
];

export interface StatusReader {
  read(cell: string): WorkerStatus | undefined;
  /** What a blank cell means, when the mapping says. */
  blank?: WorkerStatus;
}

/** Some systems write "Full-Time" or "Contractor" as the status of everyone who has not left. */
export function isEmploymentType(cell: string): boolean {
  return EMPLOYMENT_TYPE.test(wordKey(cell));
}

/** Reads a word, or a code beside its label, such as `T - Terminated`. */
function statusOfWords(cell: string): WorkerStatus | undefined {
  const whole = STATUS_OF_WORD.get(wordKey(cell));
  if (whole) return whole;
  if (isEmploymentType(cell)) return "active";
  const parts = cell.split(/[-:(]/).map((part) => STATUS_OF_WORD.get(wordKey(part)));
  return parts.every((status) => status === parts[0]) ? parts[0] : undefined;
}

/** What "yes" means under a header where it is the bad news. */
export function statusWhenTicked(header: string): WorkerStatus | undefined {
  return INVERTED_HEADERS.find(([pattern]) => pattern.test(wordKey(header)))?.[1];
}

export function statusReader(header: string, stated: Record<string, WorkerStatus> = {}): StatusReader {
  const statedKey = (word: string): string => wordKey(word) || word.trim();
  const statedWords = new Map(Object.entries(stated).map(([word, status]) => [statedKey(word), status]));
  const whenTrue = statusWhenTicked(header);

  const read = (cell: string): WorkerStatus | undefined => {
    const statedStatus = statedWords.get(statedKey(cell));
    if (statedStatus || isPlaceholder(cell)) return statedStatus;
    const key = wordKey(cell);
    // Alone in a status column, F may be full-time and X may be anything.
    const flag = whenTrue || !["f", "x"].includes(key) ? readFlag(cell) : undefined;
    if (flag === undefined) return statusOfWords(cell);
    if (whenTrue) return flag ? whenTrue : "active";
    return flag ? "active" : "terminated";
  };
  return { read, blank: statedWords.get("") };
}
