const FOR_A_TERMINAL = /`orgline |\s--[a-z]/;
const MAPPING_CLAUSE = /,? or (?:set|name|say|change|add) (?:(?!, or ).)* in the mapping.*$/;

/** For a sentence that is about nothing but the mapping. The first that fits is taken. */
const MAPPING_ADVICE: [RegExp, string][] = [
  [/\bdateOrder\b/, "Choose the order of dates under File options."],
  [/\bencoding\b/, "Save the file as UTF-8, or name its encoding under File options."],
  [/\bsheet\b/, "Name the sheet under File options."],
  [/\bheaderLine\b/, "Check the columns, and the header line under File options."],
  [/\bmanagerBy\b/, "Say how managers are named, under File options."],
  [/\bcolumns\./, "You can choose its column when you import the file."],
];

/** The server's errors, notes and remedies are also for a terminal. This leaves out commands and keys. */
export function plainly(message: string): string {
  const sentences = message.split(/(?<=\.)\s+/).filter((sentence) => !FOR_A_TERMINAL.test(sentence));
  return sentences.map(withoutKeys).join(" ") || message;
}

function withoutKeys(sentence: string): string {
  if (!sentence.includes(" in the mapping")) return sentence;
  return MAPPING_ADVICE.find(([key]) => key.test(sentence))?.[1] ?? sentence.replace(MAPPING_CLAUSE, ".");
}
