import type { Step } from "./schema.js";

/** The steps that work on a cell with something in it. */
export type TextStep = Exclude<Step, { default: string }>;

/** What a step makes of a cell, or `undefined` when a split has no such part. */
export function applyStep(step: TextStep, cell: string): string | undefined {
  if (step === "lowercase") return cell.toLowerCase();
  if (step === "uppercase") return cell.toUpperCase();
  if ("prefix" in step) return step.prefix + cell;
  if ("suffix" in step) return cell + step.suffix;
  if ("pad" in step) return cell.padStart(step.pad, "0");
  if ("replace" in step) return cell.split(step.replace).join(step.with);
  if ("split" in step) return cell.split(step.split).at(step.take > 0 ? step.take - 1 : step.take);
  if ("stripPrefix" in step) {
    return cell.startsWith(step.stripPrefix) ? cell.slice(step.stripPrefix.length) : cell;
  }
  return cell.endsWith(step.stripSuffix) ? cell.slice(0, -step.stripSuffix.length) : cell;
}

/** Only a replacement can multiply a cell's length, so it is measured before it is built. */
export function wouldExceed(step: TextStep, cell: string, maxLength: number): boolean {
  if (typeof step === "string" || !("replace" in step)) return false;
  const occurrences = cell.split(step.replace).length - 1;
  return cell.length + occurrences * (step.with.length - step.replace.length) > maxLength;
}

export function isDefault(step: Step): step is { default: string } {
  return typeof step === "object" && "default" in step;
}

/** Whether a step adds to a cell, which would fix a spreadsheet's `100.0` in place. */
export function addsText(step: TextStep): boolean {
  return typeof step === "object" && ("prefix" in step || "suffix" in step || "pad" in step);
}
