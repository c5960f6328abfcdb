import { isInstance, printable } from "../runtime/errors.js";
import { type SpecLimits, withDefaults } from "./limits.js";

export interface SourceFile {
  path: string;
  text: string;
}

/** A position in a spec, as an index into its text. */
export interface SourcePlace {
  source: SourceFile;
  index: number;
  /** What the user wrote, where a front end has put it in other words. Messages quote this. */
  wording?: Wording | undefined;
}

export interface Wording {
  key?: string | undefined;
  expression?: string | undefined;
  /** On the key of a field that a front end adds: the user's field, which it serves. */
  field?: string | undefined;
  /** On an assertion that a front end adds: without it the field has no value, so `tolerate` does not apply. */
  isFirm?: boolean | undefined;
  /** On a field: the field sets that it came from, the outermost first. */
  fieldSets?: readonly string[] | undefined;
}

export type DiagnosticCode =
  | "SPEC_SYNTAX"
  | "SPEC_UNREADABLE"
  | "SPEC_LIMIT"
  | "UNKNOWN_KEY"
  | "UNKNOWN_NAME"
  | "MISSING_KEY"
  | "BAD_VALUE"
  | "CONFLICT"
  | "CYCLE"
  | "TYPE_MISMATCH"
  | "UNSUPPORTED";

export interface Diagnostic {
  severity: "error" | "warning";
  code: DiagnosticCode;
  message: string;
  file: string;
  /** From 1. */
  line: number;
  column: number;
  lineText: string;
}

/** Everything that is wrong with a spec. */
export class SpecError extends Error {
  override readonly name = "SpecError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, this === SpecError && "SpecError");
  }
}

/** Gathers the faults of a spec, so that one run reports them all. */
export class Diagnostics {
  /** Every pass is handed the diagnostics, and so finds here what it must refuse. */
  readonly limits: SpecLimits;
  /** Each puts a message in the words of a dialect. */
  readonly rewordings: ((message: string) => string)[] = [];
  private readonly found = new Map<string, Diagnostic>();

  constructor(limits: Partial<SpecLimits> = {}) {
    this.limits = withDefaults(limits);
  }

  /** Reports that a spec is past one of its limits. `what` follows the number, as in "fields". */
  exceeded(place: SourcePlace, limit: keyof SpecLimits, what: string): undefined {
    this.error(
      place,
      "SPEC_LIMIT",
      `a spec may have ${this.limits[limit]} ${what}; the limit \`${limit}\` allows more`,
    );
  }

  error(place: SourcePlace, code: DiagnosticCode, message: string): undefined {
    this.add("error", place, code, message);
  }

  warning(place: SourcePlace, code: DiagnosticCode, message: string): void {
    this.add("warning", place, code, message);
  }

  private add(
    severity: Diagnostic["severity"],
    { source, index }: SourcePlace,
    code: DiagnosticCode,
    message: string,
  ): void {
    const before = source.text.slice(0, index).split(/\r\n?|\n/);
    const start = before.at(-1) ?? "";
    const lineText = start + (/^[^\r\n]*/.exec(source.text.slice(index))?.[0] ?? "");
    const diagnostic = {
      severity,
      code,
      message: this.rewordings.reduce((text, reword) => reword(text), message),
      file: source.path,
      line: before.length,
      column: start.length + 1,
      lineText,
    };
    // A shared field set is checked once for each record that uses it.
    this.found.set(`${source.path}:${index}:${message}`, diagnostic);
  }

  /** In the order of the source. */
  get all(): Diagnostic[] {
    return [...this.found.values()].sort(
      (a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  get failed(): boolean {
    return [...this.found.values()].some(({ severity }) => severity === "error");
  }

  throwIfFailed(): void {
    if (this.failed) throw new SpecError(this.all);
  }
}

/** A line of source or data with a caret under one column. A long line is cut around it. */
export function excerpt(lineText: string, column: number): string {
  const from = lineText.length > 160 ? Math.max(0, column - 80) : 0;
  const shown = (start: number, end: number): string => printable(lineText.slice(start, end).replaceAll("\t", " "));
  const before = (from > 0 ? "…" : "") + shown(from, column - 1).padEnd(column - 1 - from);
  const after = shown(column - 1, from + 160) + (lineText.length > from + 160 ? "…" : "");
  return `  ${before}${after}\n  ${" ".repeat([...before].length)}^`;
}

export function formatDiagnostic({ file, line, column, severity, code, message, lineText }: Diagnostic): string {
  const heading = printable(`${file}:${line}:${column}: ${severity} ${code}: ${message}`);
  return lineText === "" ? heading : `${heading}\n${excerpt(lineText, column)}`;
}
