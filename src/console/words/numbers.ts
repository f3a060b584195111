export { people, plural } from "../../verify/wording.js";

export function count(number: number): string {
  return number.toLocaleString("en-US");
}
