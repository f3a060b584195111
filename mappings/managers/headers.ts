// A manager's header has a word for the manager, and perhaps a level and what they are named by:
// `Line Manager Employee No`, `Matricule du responsable`, `Manager Level 2 Email`. Headers come as keys.

/** By how near to the person the word usually is. */
const WORDS = {
  lead: "teamlead|teamleader|teamleiter(?:in)?|teamleitung|teamleider|chefdequipe|jefedeequipo",
  supervisor: "supervisors?(?!manager)|superviseur",
  manager:
    "managers?(?!manager)|mgr|reportsto|reportingto|reportto|boss|superior|managedby|managementchain|n(?=#)|" +
    "vorgesetzte[rn]?|vorgesetzterin|fuhrungskraft|fuehrungskraft|berichtetan|" +
    "responsable|superieur|rattachea|jefe|jefa|reportaa|gerente|gestora?|chefe|chefia|responsavel|lider|" +
    "leidinggevende|rapporteertaan",
  upper:
    "(?:skiplevel|senior)(?:manager|supervisor)|(?:manager|supervisor)(?:s|of)?(?:manager|supervisor)|" +
    "departmenthead|headofdepartment|director|vp",
} as const;

const SUBJECTS = {
  givenName: "firstname|givenname|forename|first|fname|vorname|prenom|primeironome|voornaam",
  familyName:
    "lastname|surname|familyname|last|lname|nachname|nomdefamille|apellidos?|sobrenome|apelido|achternaam",
  email:
    "emailaddress|emailadresse|emailadres|adresseemail|emailid|email|mail|upn|courriel|correo(?:electronico)?",
  account: "username|login|dn|distinguishedname",
  name: "name|nom|nombre|nome|naam",
  id:
    "id|uuid|number|no|nr|num|code|key|ref|reference|nummer|personalnummer|personalnr|persnr|" +
    "matricule|matricula|numero|codigo|personeelsnummer",
} as const;

const SUBJECT = Object.values(SUBJECTS).join("|");
const LEVEL = "(?:#)?";
const HEADER = new RegExp(
  `^(?:(?<before>${SUBJECT})(?:of|du|de|del|dela|do|da|des|der|van|vande)?)?${LEVEL}` +
    "(?:line|direct|reporting|immediate|primary|people|employee|direkter?|disziplinarischer?)?" +
    `(?<word>${Object.values(WORDS).join("|")})` +
    `(?:manager|hierarchique|direct[oa]?|direto|inmediato|imediat[oa]|hierarquico)?(?:n?#)?` +
    "(?<owner>worker|employee|emp|e|ee|staff|associate|person|personnel|user|position|post|work|full|display|legal)??" +
    `(?<after>${SUBJECT})?${LEVEL}$`,
);
const ORDINALS = ["first", "second", "third", "fourth", "fifth"];
const ORDINAL_LEVEL = new RegExp(`^(${ORDINALS.join("|")})(?=level|line)`);
/** The `l` of `L2` is tried last, because `Email 2` ends in one too. */
const LEVEL_NUMBERS = [/(?:level|lvl|niveau|nivel|ebene)?(\d\d?)(?:st|nd|rd|th)?(?:level|line)?/, /l(\d\d?)/];

export interface ManagerHeader {
  /** Columns with the same one speak of the same person. */
  stem: string;
  kind: keyof typeof WORDS;
  number?: number;
  /** What the manager is named by, if the header says. */
  subject?: keyof typeof SUBJECTS | "position";
}

export const KINDS_NEAREST_FIRST = Object.keys(WORDS) as ManagerHeader["kind"][];

export function readManagerHeader(key: string): ManagerHeader | undefined {
  const numbered = key.replace(ORDINAL_LEVEL, (ordinal) => String(ORDINALS.indexOf(ordinal) + 1));
  for (const pattern of LEVEL_NUMBERS) {
    const digits = pattern.exec(numbered)?.[1];
    const { before, word, owner, after } = HEADER.exec(numbered.replace(pattern, "#"))?.groups ?? {};
    if (!word) continue;
    const number = digits === undefined ? undefined : Number(digits);
    const kind = groupOf(WORDS, word) ?? "manager";
    const subject = owner?.startsWith("pos") ? "position" : groupOf(SUBJECTS, after ?? before ?? "");
    return { stem: `${word.replace(/s$/, "")} ${number ?? ""}`, kind, number, subject };
  }
  return undefined;
}

function groupOf<Group extends string>(groups: Record<Group, string>, word: string): Group | undefined {
  return (Object.keys(groups) as Group[]).find((group) => new RegExp(`^(?:${groups[group]})$`).test(word));
}
