/** What an operator can decide about a finding. People are named by worker id, or as `source:id`. */
export type Decision =
  | { kind: "manager"; manager: string; worker?: string }
  | { kind: "make_root"; worker?: string; attachRest?: boolean }
  | { kind: "row"; line: number }
  | { kind: "release" }
  | { kind: "approve" }
  | { kind: "reject" }
  | { kind: "dismiss" };

export type DecisionRequest =
  { reason: string; finding: number; decision: Decision } | { reason: string; withdraw: number };
