/** The type of a step's failure that a server's absence caused, and not the work. */
export const OUTAGE = "Outage";
