import { getSystemErrorMap } from "node:util";

export const EXIT = {
  fine: 0,
  /** Faults in the data, stale output or a breaking difference. */
  faults: 1,
  /** A wrong call or spec, or a file that cannot be read or written. */
  wrongCall: 2,
  /** A defect of flatwright itself. */
  defect: 70,
  /** The reader of standard output went away. A shell reports the same of any program that SIGPIPE ended. */
  closedPipe: 141,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends a command with `file: error CODE: message`. */
export class CommandError extends Error {
  override readonly name = "CommandError";
  readonly code: string;
  readonly file: string | undefined;
  readonly exit: ExitCode;

  constructor(code: string, message: string, { file, exit }: { file?: string | undefined; exit?: ExitCode } = {}) {
    super(message);
    this.code = code;
    this.file = file;
    this.exit = exit ?? EXIT.wrongCall;
  }
}

export function usageError(message: string): CommandError {
  return new CommandError("USAGE", message);
}

/** What the system refused, as a fault of one file. Any other error comes back as it is. */
export function fileError(error: unknown, action: "read" | "write", file: string): unknown {
  const { errno, code, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
  return new CommandError(
    action === "read" ? "FILE_UNREADABLE" : "FILE_UNWRITABLE",
    `cannot ${action} it: ${code === "EISDIR" ? "it is a folder" : code === "ENOENT" && action === "write" ? "its folder does not exist" : reason}`,
    { file, exit: code === "EPIPE" ? EXIT.closedPipe : EXIT.wrongCall },
  );
}
