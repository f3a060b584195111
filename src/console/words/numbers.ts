export { people, plural } from "../../platform/wording.js";

export function count(number: number): string {
  return number.toLocaleString("en-US");
}
