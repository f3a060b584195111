import { InputError } from "../../src/platform/errors.js";

// A file that was cut off is refused whole: everyone past the cut would seem to have left.

export function cutInRow(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}: the file ends in the middle of this row, so it was probably cut off. ` +
      "Export or copy it again, or complete the row.",
  );
}

export function cutInCharacter(name: string): InputError {
  return new InputError(
    `${name} ends in the middle of a character, so it was probably cut off. Export or copy it again.`,
  );
}
