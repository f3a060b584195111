const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}](?=\s?[(",.]|$)/gu;

/** After a name that runs right to left, "(130)" would be drawn on its wrong side. A mark turns the line back. */
export function upright(sentence: string): string {
  return sentence.replace(RIGHT_TO_LEFT, "$&\u200e");
}

/** An error, as the server explains it. */
export function errorText({ cause, remedy }: { cause: string | null; remedy: string | null }): string {
  return [cause, remedy].filter(Boolean).join(" ");
}
