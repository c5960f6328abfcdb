import type { ArgumentsCamelCase, Argv } from "yargs";
import type { ExitCode } from "./exit.js";
import type { Reporter } from "./reports/report.js";
import type { Terminal } from "./terminal.js";

export interface Session {
  terminal: Terminal;
  report: Reporter;
}

/** What each file in commands/ exports as `command`. The file's name is the command's. */
export interface Command<Given = object> {
  /** The positional arguments as yargs spells them: `<spec> [file]`. */
  positionals: string;
  /** One line, without a full stop. */
  summary: string;
  /** The arguments after the command's name, and what they do. */
  examples: readonly (readonly [call: string, does: string])[];
  options(yargs: Argv): Argv<Given>;
  /** A `CommandError`, `SpecError` or `FlatFileError` that it throws is reported and gives the exit code. */
  run(given: ArgumentsCamelCase<Given>, session: Session): Promise<ExitCode>;
}

/** Infers the type of the arguments from `options`. */
export function defineCommand<Given>(command: Command<Given>): Command<Given> {
  return command;
}
