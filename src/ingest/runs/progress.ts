/** Counts only, and no personal data. */
export interface Progress {
  step: "storing" | "fetching" | "reading" | "comparing" | "verifying" | "publishing";
  /** From 0 to 1, where the step can tell. */
  fraction?: number;
  /** How many a fetch has stored, over all its attempts. */
  records?: number;
}

export type OnProgress = (progress: Progress) => void;
