import type { SpecLimits } from "../limits.js";

/** What overrides a spec, or supplies what its syntax cannot say. */
export interface SpecOverrides {
  encoding?: string | undefined;
  framing?: string | undefined;
  limits?: Partial<SpecLimits> | undefined;
}
