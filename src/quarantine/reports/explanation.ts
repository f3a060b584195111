// Messages are written for a terminal, with its commands and the keys of a mapping file, and are stored so.
// A reader with no terminal gets them from here.

import { type Field, fieldLabel } from "../../../mappings/fields.js";

/** An error in plain words. */
export interface Explanation {
  cause: string;
  remedy: string | null;
  /** The key of the mapping that would mend it, for a screen that has a control for that. */
  setting: string | null;
}

export interface FieldError {
  /** Its path in the request, such as `reading.headerLine`. */
  field: string;
  detail: string;
}

const FILE_OPTIONS = "in the import's File options";
const SOURCE_MAPPING = "in the source's mapping";

/** For a sentence that names a setting. The first that fits is taken. */
const ADVICE: [setting: string | null, named: RegExp, advice: string][] = [
  [null, /orgline source mapping /, `You can change how it is read in Import, or ${SOURCE_MAPPING}.`],
  ["dateOrder", /\bdateOrder\b/, `Choose the order of dates ${FILE_OPTIONS}.`],
  ["encoding", /\bencoding\b/, "Choose the file's encoding in Import."],
  ["sheet", /\bsheet in the mapping/, `Name the sheet ${FILE_OPTIONS}.`],
  ["headerLine", /\bheaderLine\b/, `Check the columns, and the header line ${FILE_OPTIONS}.`],
  ["managerBy", /\bmanagerBy\b/, `Say how managers are named ${FILE_OPTIONS}.`],
  [
    "managerSource",
    /\bmanagerSource\b/,
    `An admin can say which source lists the managers, ${SOURCE_MAPPING}.`,
  ],
  [
    "managerColumns",
    /\bmanagerColumns\b/,
    `An admin can choose which columns name the manager, ${SOURCE_MAPPING}.`,
  ],
  ["columns", /\bcolumns\.\w/, "You can choose its column when you import the file."],
  ["statuses", /\bstatuses\b/, `You can say what a status means ${FILE_OPTIONS}.`],
];
const ADVICE_ON_OTHER_KEYS = `An admin can change that ${SOURCE_MAPPING}.`;

const FOR_A_TERMINAL =
  /\borgline [a-z]|\s--[a-z]| in (?:the|a) mapping|\b(?:headerLine|dateOrder|manager[A-Z])|\b(?:columns|transforms|enumerations)\.\w/;
const OPENS_REMEDY =
  /^(?:Add|Ask|Check|Choose|Correct|Create|Did you|Export|Fill|Give|If|Leave|Make|Name|Or|Put|Remove|Rename|Replace|Resume|Save|Send|Set|Sync|Take|To|Try|Upload|Use|Write)\b/;

const CONDITION = /^(?:If|To|For) [^,]*, /;

/** Quoted text is the user's. These two keep it from being split or reworded. */
const QUOTED = /("[^"\n]*")/;
const BETWEEN_SENTENCES = /(?<=[.?])\s+(?=(?:[^"]*"[^"]*")*[^"]*$)/;

const TERMS: [RegExp, (...parts: string[]) => string][] = [
  [/^(config\.\w+)(:?)/, (_, field = "", colon) => `${labelOfField(field)}${colon}`],
  [/\bcolumns\.(\w+)/g, (_, field = "") => `the ${nameOfField(field)}`],
  [/\bgives as (?:managerBy|managerColumns)\b/g, () => "uses to find the manager"],
  [/\bgives as personalEmail\b/g, () => "gives as the personal email"],
  [/\b(This|no) tenant\b/g, (_, word) => `${word} organisation`],
  [/\b(no|one) SA\b/g, (_, word) => `${word} Serviced Account`],
  [/\bask the operator\b/g, () => "ask whoever runs the server"],
];

/** The cause runs up to the first sentence that says what to do. */
export function explain(message: string): Explanation {
  const sentences = sentencesOf(message);
  const start = sentences.findIndex(
    (sentence, index) => index > 0 && (OPENS_REMEDY.test(sentence) || isForTerminal(sentence)),
  );
  const remedy = start < 0 ? [] : sentences.splice(start);
  const [setting = null] = remedy.flatMap((sentence) => adviceOn(sentence)?.[0] ?? []);
  return { cause: sentences.map(withPlainTerms).join(" "), remedy: reword(remedy) || null, setting };
}

/** For a request that was refused for what its fields hold. */
export function explainFields(errors: FieldError[]): Explanation {
  const { cause, remedy } = explain(
    errors
      .map(({ field, detail }) => `${labelOfField(field)}${/^[a-z]/.test(detail) ? "" : ":"} ${detail}`)
      .map((sentence) => sentence.replace(/(?<![.?])$/, "."))
      .join(" "),
  );
  return { cause, remedy: remedy ?? "Correct that, and try again.", setting: null };
}

/** Of a finding's remedy, or of a note. Empty if it speaks of nothing but a command. */
export function plainWords(text: string): string {
  return reword(sentencesOf(text));
}

export function plainNotes({
  notes,
  layout,
}: {
  notes: string[];
  layout?: { notes: string[] } | null;
}): string[] {
  return [...new Set([...notes, ...(layout?.notes ?? [])].map(plainWords))].filter(Boolean);
}

function sentencesOf(text: string): string[] {
  return text.split("\n").flatMap((line) => line.split(BETWEEN_SENTENCES));
}

function reword(sentences: string[]): string {
  return [...new Set(sentences.flatMap(forScreen))].map(withPlainTerms).join(" ");
}

/** Keeps what can be done without a terminal, and says where the console has the setting. */
function forScreen(sentence: string): string[] {
  const own = sentence.replace(/ with `orgline [^`]*`/, "");
  if (!isForTerminal(own)) return [own];
  const kept = own
    .replace(/\.$/, "")
    .split(", or ")
    .map((option) => `${capitalised(option)}.`)
    .filter((option) => OPENS_REMEDY.test(option) && !isForTerminal(option));
  const isOfMapping = kept.length === 0 && /mapping|transforms/.test(own);
  const advice = adviceOn(own)?.[2] ?? (isOfMapping ? ADVICE_ON_OTHER_KEYS : undefined);
  if (!advice) return kept;
  const [condition] = (kept.length === 0 && CONDITION.exec(own)) || [];
  return [...kept, condition ? condition + advice.replace(/^./, (first) => first.toLowerCase()) : advice];
}

function capitalised(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}

function isForTerminal(sentence: string): boolean {
  return FOR_A_TERMINAL.test(withoutQuoted(sentence));
}

function adviceOn(sentence: string): (typeof ADVICE)[number] | undefined {
  return isForTerminal(sentence)
    ? ADVICE.find(([, named]) => named.test(withoutQuoted(sentence)))
    : undefined;
}

function withoutQuoted(sentence: string): string {
  return sentence
    .split(QUOTED)
    .filter((_, index) => index % 2 === 0)
    .join("");
}

function withPlainTerms(sentence: string): string {
  const replace = (text: string): string =>
    TERMS.reduce((said, [term, plain]) => said.replace(term, plain), text);
  return sentence
    .split(QUOTED)
    .map((part, index) => (index % 2 === 0 ? replace(part) : part))
    .join("");
}

/** `reading.headerLine` as "Header line". */
function labelOfField(path: string): string {
  const [key = "request", parent] = path
    .split(".")
    .filter((part) => !/^\d*$/.test(part))
    .reverse();
  if (parent === "columns") return `The column for the ${nameOfField(key)}`;
  // These have no control: an admin types them as JSON, by their keys.
  const [, typed] = TYPED_KEYS.exec(path) ?? [];
  return typed ? `The setting "${typed}"` : capitalised(nameOfField(key));
}

const TYPED_KEYS = /^mapping\.(?!columns|managerBy|dateOrder|encoding|statuses)(.+)/;

const FIELD_WORDS: Record<string, string> = {
  action: "“What for”",
  id: "worker id",
  sa: "Serviced Account",
  url: "address",
  worker: "person",
};

function nameOfField(key: string): string {
  return Object.hasOwn(FIELD_WORDS, key)
    ? (FIELD_WORDS[key] as string)
    : fieldLabel(key as Field).replaceAll("_", " ");
}
