import { FlatFileError, printable } from "../../../runtime/errors.js";
import { type Diagnostic, excerpt, formatDiagnostic, SpecError } from "../../diagnostics.js";
import { CommandError, EXIT, type ExitCode } from "../exit.js";
import type { Terminal } from "../terminal.js";

export type Severity = "error" | "warning";

/** What is wrong with data, at its place in a file. */
export interface Fault {
  code: string;
  line: number;
  column: number;
  detail: string;
  lineText?: string | undefined;
}

/** A fault in the JSON or CSV that is to be written. */
export class InputFault extends Error {
  readonly fault: Fault;

  constructor(place: { line: number; column: number }, code: string, detail: string) {
    super(detail);
    this.fault = { ...place, code, detail };
  }
}

const CLEAR_LINE = "\r\x1b[K";

/** Everything that goes to standard error. No control character of a file or a name gets through. */
export class Reporter {
  private readonly stderr: Terminal["stderr"];
  private hasStatus = false;

  constructor(stderr: Terminal["stderr"]) {
    this.stderr = stderr;
  }

  private get isInteractive(): boolean {
    return this.stderr.isTTY === true && process.env.TERM !== "dumb";
  }

  /** A line that the next one replaces. Empty text removes it. */
  status(text: string): void {
    if (!this.isInteractive || (text === "" && !this.hasStatus)) return;
    this.stderr.write(CLEAR_LINE + printable(text).slice(0, (this.stderr.columns || 80) - 1));
    this.hasStatus = text !== "";
  }

  private print(text: string): void {
    this.status("");
    this.stderr.write(`${text}\n`);
  }

  /** One line of plain words. */
  note(text: string): void {
    this.print(printable(text));
  }

  diagnostics(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.print(formatDiagnostic(diagnostic));
  }

  fault(file: string, { line, column, code, detail, lineText }: Fault, severity: Severity = "error"): void {
    const place = line > 0 ? `${file}:${line}:${column || 1}` : file;
    this.note(`${place}: ${severity} ${code}: ${detail}`);
    if (lineText && column > 0) this.print(excerpt(lineText, column));
  }

  /** Reports what ended a command, and gives the exit code for it. `file` is where a fault of data lies. */
  failure(error: unknown, file = "flatwright"): ExitCode {
    if (error instanceof SpecError) {
      this.diagnostics(error.diagnostics);
      return EXIT.wrongCall;
    }
    if (error instanceof FlatFileError) {
      const isCall = error.code === "PARAMETER";
      if (isCall) this.note(`flatwright: error PARAMETER: ${error.detail}; give it as --param name=value`);
      else this.fault(file, error);
      return isCall ? EXIT.wrongCall : EXIT.faults;
    }
    if (error instanceof InputFault) {
      this.fault(file, error.fault);
      return EXIT.faults;
    }
    if (error instanceof CommandError) {
      if (error.exit === EXIT.closedPipe) this.status("");
      else this.note(`${error.file ?? "flatwright"}: error ${error.code}: ${error.message}`);
      return error.exit;
    }
    this.note("flatwright: error INTERNAL: this is a defect of flatwright, not of your files");
    for (const line of String((error as Error | undefined)?.stack ?? error).split("\n")) this.note(line);
    return EXIT.defect;
  }
}
