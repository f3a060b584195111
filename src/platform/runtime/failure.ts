/** What a log may say of an unexpected error. Its message can quote the data that it failed on. */
export interface Failure {
  failure?: string;
  code?: string | number;
  frames?: string[];
}

export function describeFailure({
  name,
  message = "",
  stack,
  code,
}: Partial<Error & Pick<Failure, "code">>): Failure {
  // A quoted value can have lines that look like frames.
  const frames = stack?.replace(message, "").split("\n").filter(isStackFrame);
  return { failure: name, code, frames };
}

export function isStackFrame(line: string): boolean {
  return /^ {4}at .*(\.[cm]?[jt]s|node:\S+):\d+:\d+\)?$/.test(line);
}
