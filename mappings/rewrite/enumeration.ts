const ALL_OTHERS = "*";

export interface Enumeration {
  /** The value for a listed word, or for a cell that already is one of the values. */
  valueFor(cell: string): string | undefined;
  forOthers?: string;
}

export function foldWord(word: string): string {
  // Through capitals, so that `STRASSE` and `Straße` meet.
  return word.trim().toUpperCase().toLowerCase();
}

export function enumerationOf(stated: Readonly<Record<string, string>>): Enumeration {
  // Maps, because a plain object would know the word `constructor`.
  const words = new Map(Object.entries(stated).map(([word, value]) => [foldWord(word), value]));
  // Sorted, because a stored mapping loses the order of its keys, and must replay the same.
  const values = new Set([...words.values()].sort());
  const foldedValues = new Map([...values].map((value) => [foldWord(value), value]));
  return {
    valueFor: (cell) => {
      const word = foldWord(cell);
      return words.get(word) ?? (values.has(cell) ? cell : foldedValues.get(word));
    },
    forOthers: words.get(ALL_OTHERS),
  };
}
