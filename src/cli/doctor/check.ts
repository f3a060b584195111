export interface Outcome {
  /** After a warning Orgline still works. */
  status: "ok" | "warning" | "failed";
  detail: string;
  remedy?: string;
}

export interface Check extends Outcome {
  name: string;
}

export function ok(detail: string): Outcome {
  return { status: "ok", detail };
}

export function warning(detail: string, remedy: string): Outcome {
  return { status: "warning", detail, remedy };
}

export function failed(detail: string, remedy: string): Outcome {
  return { status: "failed", detail, remedy };
}

/** Orgline's own errors name their remedy, so a check may simply throw one. */
export function failureOf(error: unknown): Outcome {
  const [detail = "", ...rest] = (error instanceof Error ? error.message : String(error)).split("\n");
  return { status: "failed", detail, remedy: rest.join("\n") || undefined };
}
