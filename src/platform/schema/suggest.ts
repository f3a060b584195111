/** ` Did you mean "x"?` for the choice nearest to a misspelt word, or nothing when none is near. */
export function didYouMean(word: unknown, choices: readonly string[]): string {
  if (typeof word !== "string") return "";
  const [nearest] = choices
    .map((choice) => ({ choice, distance: editDistance(fold(word), fold(choice)) }))
    .sort((one, other) => one.distance - other.distance);
  const isNear = nearest !== undefined && nearest.distance <= Math.max(2, word.length / 3);
  return isNear ? ` Did you mean "${nearest.choice}"?` : "";
}

/** One letter more, less or other, or two swapped. Another number, as in `hr2`, is no slip. */
export function isTypoOf(word: string, other: string): boolean {
  const [a, b] = [fold(word), fold(other)];
  if (a === b) return true;
  if (a.replace(/\d/g, "") === b.replace(/\d/g, "")) return false;
  const distance = editDistance(a, b);
  if (distance === 2) return [...a].sort().join("") === [...b].sort().join("");
  return distance === 1 && (a.length !== b.length || a.length > 3);
}

function fold(word: string): string {
  return word.slice(0, 100).toLowerCase();
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replace = (above[column] ?? 0) + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(replace, (above[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    above = current;
  }
  return above[to.length] ?? 0;
}
