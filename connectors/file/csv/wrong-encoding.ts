// Refuses a file that is not in the encoding that it is read in. No message quotes a cell, which may be sensitive.

import { isUtf8 } from "node:buffer";
import { InputError } from "../../../src/platform/errors.js";
import type { Payload } from "../../connector.js";
import { MAX_ROW_BYTES, rowTooLong } from "../limits.js";
import { UTF_8, unitSizeOf } from "./encodings.js";

const OR_IN_MAPPING = "Or set encoding in the mapping.";

// These three look at bytes, one to a character.
const NOT_ASCII = /[\x80-\xff]/;
/** UTF-8's accented letter beside a plain one, as in "HÃ©lÃ¨ne". Other text can be valid UTF-8 by chance. */
const UTF_8_ACCENT = /[A-Za-z][\xc3-\xc5][\x80-\xbf]|[\xc3-\xc5][\x80-\xbf][a-z]/;
const HALF_A_CHARACTER = /([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** What the lines that are not plain ASCII show. Each `first…` is a line number. */
interface Survey {
  valid: number;
  invalid: number;
  firstValid?: number;
  firstInvalid?: number;
  firstWithUtf8Accent?: number;
  /** The first invalid line is the last, and only its end is wrong. */
  endsInCharacter: boolean;
}

export function misfit(name: string, line: number, encoding: string): InputError {
  return new InputError(
    `${name}, line ${line}: some bytes are not ${encoding} text. ` +
      `Save the file as UTF-8, or name the encoding that it has with --encoding. ${OR_IN_MAPPING}`,
  );
}

export async function requireUtf8(payload: Payload): Promise<void> {
  const survey = await surveyLines(payload);
  if (survey.firstInvalid === undefined) return;
  const place = `${payload.name}, line ${survey.firstInvalid}`;
  const remedy = `give --encoding windows-1252, as for Excel's plain CSV, or the encoding that it has. ${OR_IN_MAPPING}`;
  if (survey.endsInCharacter) {
    throw new InputError(
      `${place}: the file ends in the middle of a character, so it was probably cut off. ` +
        `Export or copy it again. If it is whole, ${remedy}`,
    );
  }
  if (isMixed(survey)) throw mixed(payload.name, survey);
  throw new InputError(`${place}: some bytes are not UTF-8 text. Save the file as UTF-8, or ${remedy}`);
}

/** Nearly any bytes fit a code page, so the decoder would turn UTF-8 into garbled names without a word. */
export async function refuseUtf8Under(encoding: string, payload: Payload, head: Buffer): Promise<void> {
  if (encoding === UTF_8) return;
  const isUtf8Instead = (line: number): InputError =>
    new InputError(
      `${payload.name}, line ${line}: this is UTF-8 text, which would be garbled if it were read as ${encoding}. ` +
        `Give --encoding utf-8. ${OR_IN_MAPPING}`,
    );
  if (unitSizeOf(encoding) > 1) {
    // Each delimiter and line end of UTF-16 has a zero byte.
    if (head.includes("\n") && !head.includes(0)) throw isUtf8Instead(1);
    return;
  }
  const survey = await surveyLines(payload);
  if (survey.firstValid === undefined) return;
  if (survey.invalid === 0) throw isUtf8Instead(survey.firstValid);
  if (isMixed(survey)) throw mixed(payload.name, survey);
}

function isMixed({ valid, invalid, firstWithUtf8Accent }: Survey): boolean {
  return firstWithUtf8Accent !== undefined || valid > invalid;
}

function mixed(name: string, { firstInvalid, firstValid, firstWithUtf8Accent }: Survey): InputError {
  return new InputError(
    `${name}, line ${firstInvalid}: some bytes are not UTF-8 text, though line ${firstWithUtf8Accent ?? firstValid} is. ` +
      "No one encoding reads both. Retype the lines that look wrong, and save the file as UTF-8.",
  );
}

async function surveyLines(payload: Payload): Promise<Survey> {
  const survey: Survey = { valid: 0, invalid: 0, endsInCharacter: false };
  let line = 0;
  const isValid = (bytes: string): boolean => isUtf8(Buffer.from(bytes, "latin1"));
  function look(bytes: string): void {
    line++;
    if (!NOT_ASCII.test(bytes)) return;
    if (isValid(bytes)) {
      survey.valid++;
      survey.firstValid ??= line;
      if (UTF_8_ACCENT.test(bytes)) survey.firstWithUtf8Accent ??= line;
    } else {
      survey.invalid++;
      survey.firstInvalid ??= line;
    }
  }

  let unfinished = "";
  for await (const chunk of payload.open()) {
    // A CR at the end of a chunk may be half a CRLF.
    const lines = (unfinished + chunk.toString("latin1")).split(/\r\n|\n|\r(?!$)/);
    unfinished = lines.pop() as string;
    lines.forEach(look);
    if (unfinished.length > 2 * MAX_ROW_BYTES) throw rowTooLong(`${payload.name}, line ${line + 1}`);
  }
  look(unfinished);
  survey.endsInCharacter = survey.firstInvalid === line && isValid(unfinished.replace(HALF_A_CHARACTER, ""));
  return survey;
}
