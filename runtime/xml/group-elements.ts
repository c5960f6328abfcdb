import type { RecordSource } from "../options.js";

/** One occurrence of the element of a group, or of the root, whose key is empty. */
export interface GroupElement {
  readonly key: string;
  readonly depth: number;
  readonly parent: GroupElement | undefined;
  /** Whether a record has begun in it. */
  hasRecord: boolean;
  /** Whether it may do without one. */
  readonly mayBeEmpty: boolean;
}

/** For the input of each parser: what gives the element around its current record. */
export const GROUP_ELEMENTS = /* @__PURE__ */ new WeakMap<RecordSource, () => GroupElement>();
