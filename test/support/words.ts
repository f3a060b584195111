/** Splits a command line as a shell would, where only double quotes are used. */
export function wordsOf(line: string): string[] {
  return [...line.matchAll(/(?:"[^"]*"|\S)+/g)].map(([word]) => word.replace(/"([^"]*)"/g, "$1"));
}
