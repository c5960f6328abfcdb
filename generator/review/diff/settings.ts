import { entriesOf, isMapping } from "../../model/spec-tree.js";
import type { Change, Impact } from "./change.js";

// Compares the keys of two specs. A key that nothing here knows is taken to break files, so none is ever missed.

/** Values by spec key, with defaults filled in so that spelling one out is no change. Undefined and false are unset. */
export type Settings = Record<string, unknown>;

/** What a change of a key breaks. The values are as a message shows them. */
export type Judge = Impact | ((old: string | undefined, now: string | undefined) => Impact);

export interface Comparison {
  /** What the settings belong to; empty for the file. */
  subject: string;
  judges: Record<string, Judge>;
  renames: ReadonlyMap<string, string>;
}

/** Keys that hold expressions, whose blanks mean nothing and whose names follow a rename. */
const RULES = new Set("when equals supply value read write assert warn quirk set setBefore keepIf repeat".split(" "));

const LONGEST_SHOWN = 100;

/** A demand: a new or another one may refuse a file. */
export const demand: Judge = (_, now) => (now === undefined ? "neither" : "files");

/** A permission: without it a file may be refused. */
export const permission: Judge = (old) => (old === undefined ? "neither" : "files");

export const upperBound: Judge = (old, now) =>
  Number(now ?? Infinity) < Number(old ?? Infinity) ? "files" : "neither";

export const lowerBound: Judge = (old, now) => (Number(now ?? 0) > Number(old ?? 0) ? "files" : "neither");

/** The keys of a schema as a spec has them, without those that are compared in another way. */
export function writtenSettings(keys: object, spec: object, handled: string): Settings {
  const others = Object.keys(keys).filter((key) => !handled.split(" ").includes(key));
  return Object.fromEntries(others.map((key) => [key, (spec as Settings)[key]]));
}

/** A comma in an item is not one between two items. */
function shownItem(item: unknown): string | undefined {
  return typeof item === "string" && item.includes(", ") && /^[^()]*$/.test(item) ? JSON.stringify(item) : shown(item);
}

function shown(value: unknown): string | undefined {
  if (value === undefined || value === false) return undefined;
  if (Array.isArray(value)) return value.length > 0 ? value.map(shownItem).join(", ") : undefined;
  if (!isMapping(value))
    return /^[^\s\0-\x1f]([^\0-\x1f]*\S)?$/.test(String(value)) && !/^[^\p{L}\d]$/u.test(String(value))
      ? String(value)
      : JSON.stringify(value);
  const entries = entriesOf(value).map(([key, each]) => `${key}: ${shown(each) ?? "none"}`);
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : undefined;
}

function isSameRule(old: string, now: string, renames: Comparison["renames"]): boolean {
  const tokens = (rule: string): string[] => rule.match(/"(?:[^"\\]|\\.)*"|'[^']*'|[\p{L}\d_]+|\S/gu) ?? [];
  const [olds, nows] = [tokens(old), tokens(now)];
  return (
    olds.length === nows.length && olds.every((token, at) => token === nows[at] || renames.get(token) === nows[at])
  );
}

function wording(key: string, old: string | undefined, now: string | undefined): string {
  const isLong = Math.max(old?.length ?? 0, now?.length ?? 0) > LONGEST_SHOWN || key === "description";
  if (old === undefined) return `${key} is set${isLong || now === "true" ? "" : ` to ${now}`}`;
  if (now === undefined) return `${key} is no longer set${isLong || old === "true" ? "" : ` (it was ${old})`}`;
  return `${key} changed${isLong ? "" : ` from ${old} to ${now}`}`;
}

export function compareSettings(olds: Settings, nows: Settings, { subject, judges, renames }: Comparison): Change[] {
  return Object.keys({ ...olds, ...nows }).flatMap((key) => {
    const [old, now] = [shown(olds[key]), shown(nows[key])];
    if (old === now || (RULES.has(key) && old && now && isSameRule(old, now, renames))) return [];
    const judge = Object.hasOwn(judges, key) ? judges[key]! : "files";
    const breaks = typeof judge === "string" ? judge : judge(old, now);
    // A check is known by its name. Its weights matter only if the name stayed.
    const [oldName, name] = [olds, nows].map(({ check }) => (isMapping(check) ? shown(check.name) : undefined));
    const words = key === "check" && oldName !== name ? wording(key, oldName, name) : wording(key, old, now);
    return { message: (subject && `${subject}: `) + words, breaks };
  });
}
