// Each live position's job code names a role that its holder has.

import type { WorkerRecord } from "../../../mappings/record.js";

interface JobCodes {
  jobCode?: string | null;
  concurrentJobCodes?: string | null;
}

/** As a person's version keeps them. Undefined if the other positions add no code to the leading one's. */
export function concurrentJobCodesOf(leading: WorkerRecord, concurrent: WorkerRecord[]): string | undefined {
  const codes = concurrent.flatMap(({ jobCode }) => (jobCode && jobCode !== leading.jobCode ? jobCode : []));
  return codes.length > 0 ? JSON.stringify([...new Set(codes)].sort()) : undefined;
}

/** The leading position's comes first. */
export function jobCodesOf(person: JobCodes | null | undefined): string[] {
  const { jobCode, concurrentJobCodes } = person ?? {};
  const others: string[] = concurrentJobCodes ? JSON.parse(concurrentJobCodes) : [];
  return jobCode ? [jobCode, ...others] : others;
}

export function hasSameJobCodes(a: JobCodes | undefined, b: JobCodes | undefined): boolean {
  if (a?.jobCode === b?.jobCode && a?.concurrentJobCodes === b?.concurrentJobCodes) return true;
  const [codes, others] = [jobCodesOf(a), jobCodesOf(b)];
  return codes.length === others.length && codes.every((code) => others.includes(code));
}
