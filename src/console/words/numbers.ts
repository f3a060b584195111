export { people, plural } from "../../wording.js";

export function count(number: number): string {
  return number.toLocaleString("en-US");
}
