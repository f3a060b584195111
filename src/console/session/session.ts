import { createContext, useContext } from "react";
import { type Role, suffices } from "../../tokens/roles.js";
import type { Me } from "../api/documents.js";

export const SessionContext = createContext<Me | undefined>(undefined);

export function useMe(): Me {
  return useContext(SessionContext) as Me;
}

/** Only for what to show. The server is what refuses. */
export function useMay(role: Role): boolean {
  return suffices(useMe().role, role);
}
