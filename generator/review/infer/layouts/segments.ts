import type { Draft } from "../draft.js";

/** A draft that lists the elements of each segment, for EDI that its ready format refuses. */
export function segmentsDraft(text: string): Draft | undefined {
  const separatorsFrom = /^\s*(ISA[^\w\s]|GS\*[A-Z]{2}\*|ST\*\d{3}\*)/.test(text)
    ? "isa"
    : /^\s*UN[AB][^\w\s,;]/.test(text)
      ? "una"
      : undefined;
  if (!separatorsFrom) return undefined;
  const doubt = "every element is text, and no envelope or count is checked";
  const fields = [
    { name: "tag", place: {}, form: {}, examples: [] },
    { name: "elements", place: { repeat: "rest", split: "any" }, form: {}, examples: [], doubt },
  ];
  const settings = [
    { key: "separatorsFrom", value: separatorsFrom },
    { key: "wrappedLines", value: true },
  ];
  return { settings, records: [{ name: undefined, count: 0, fields }] };
}
