const FOR_A_TERMINAL = /`orgline |\s--[a-z]/;
const MAPPING_CLAUSE = /,? or (?:set|name|say|change|add) (?:(?!, or ).)* in the mapping.*$/;
const EDIT_COMMAND = /orgline source mapping \S+ --set /;
const EDIT_ADVICE = "You can change how it is read in Import, or in the source's mapping.";
const FILE_OPTIONS = "in the import's File options";

/** For a sentence about the mapping. The first that fits is taken. */
const MAPPING_ADVICE: [RegExp, string][] = [
  [/\bdateOrder\b/, `Choose the order of dates ${FILE_OPTIONS}.`],
  [/\bencoding\b/, "Choose the file's encoding in Import."],
  [/\bsheet\b/, `Name the sheet ${FILE_OPTIONS}.`],
  [/\bheaderLine\b/, `Check the columns, and the header line ${FILE_OPTIONS}.`],
  [/\bmanagerBy\b/, `Say how managers are named ${FILE_OPTIONS}.`],
  [/\bmanagerSource\b/, "An admin can say which source lists the managers, in the source's mapping."],
  [/\bmanagerColumns\b/, "An admin can choose which columns name the manager, in the source's mapping."],
  [/\bcolumns\./, "You can choose its column when you import the file."],
  [
    /\bstatuses\b/,
    `Give a status such as Active, On leave or Terminated, or say what this one means ${FILE_OPTIONS}.`,
  ],
];

const TERMS: [RegExp, string][] = [
  [/^config\.\w+: /, ""],
  [/\b(This|no) tenant\b/g, "$1 organisation"],
  [/\b(no|one) SA\b/g, "$1 Serviced Account"],
  [/\bask the operator\b/, "ask whoever runs the server"],
];

/** Errors, notes and remedies are written for a terminal too. This leaves out its commands and keys. */
export function plainly(message: string): string {
  const sentences = message
    .split(/(?<=\.)\s+/)
    .map((sentence) => (EDIT_COMMAND.test(sentence) ? EDIT_ADVICE : sentence))
    .filter((sentence) => !FOR_A_TERMINAL.test(sentence));
  const text = sentences.map(withoutKeys).join(" ") || message;
  return TERMS.reduce((said, [term, plain]) => said.replace(term, plain), text);
}

function withoutKeys(sentence: string): string {
  if (!sentence.includes(" in the mapping")) return sentence;
  return MAPPING_ADVICE.find(([key]) => key.test(sentence))?.[1] ?? sentence.replace(MAPPING_CLAUSE, ".");
}
