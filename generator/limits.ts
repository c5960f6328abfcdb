/** Bounds on a spec, far above real use, so that a runaway one is refused before it exhausts stack or memory. */
export interface SpecLimits {
  /** Bytes in each file of a spec. */
  specBytes: number;
  /** Values of YAML, with its aliases expanded. */
  specValues: number;
  /** Fields, with field sets expanded. */
  fields: number;
  /** Groups within groups. */
  nesting: number;
  /** Operators and brackets within each other. */
  expressionDepth: number;
}

export const SPEC_LIMITS: Readonly<SpecLimits> = {
  specBytes: 8 << 20,
  specValues: 1_000_000,
  fields: 100_000,
  nesting: 50,
  expressionDepth: 200,
};

export function withDefaults(limits: Partial<SpecLimits>): SpecLimits {
  return { ...SPEC_LIMITS, ...Object.fromEntries(Object.entries(limits).filter(([, most]) => most !== undefined)) };
}
