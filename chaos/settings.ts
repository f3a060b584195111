import { InputError } from "../src/platform/errors.js";
import { SABOTAGES, type Sabotage } from "./rig/sabotage.js";

export interface ChaosSettings {
  seed: number;
  faults: number;
  tenants: number;
  /** What is taken out of the product, to see the run fail. */
  without?: Sabotage;
}

export function readChaosSettings(env: NodeJS.ProcessEnv = process.env): ChaosSettings {
  const without = SABOTAGES.find(({ name }) => name === env.CHAOS_WITHOUT);
  if (env.CHAOS_WITHOUT && !without) {
    throw new InputError(`CHAOS_WITHOUT must be one of: ${SABOTAGES.map(({ name }) => name).join(", ")}.`);
  }
  return {
    seed: readCount(env, "CHAOS_SEED", 1, 0),
    faults: readCount(env, "CHAOS_FAULTS", 200, 1),
    tenants: readCount(env, "CHAOS_TENANTS", 200, 4),
    without,
  };
}

function readCount(env: NodeJS.ProcessEnv, name: string, fallback: number, least: number): number {
  const count = Number(env[name] || fallback);
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw new InputError(`${name} must be a whole number, ${least} or more.`);
}
