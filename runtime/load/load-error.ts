import { isInstance, printable } from "../errors.js";

export type LoadErrorCode = "ALREADY_LOADED" | "DATABASE" | "DRIVER_MISSING" | "SCHEMA_MISMATCH" | "SCHEMA_VERSION";

/** What stops a load or an export, and is not the fault of one record. */
export class LoadError extends Error {
  override readonly name = "LoadError";
  readonly code: LoadErrorCode;

  constructor(code: LoadErrorCode, message: string) {
    super(printable(message));
    this.code = code;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, this === LoadError && "LoadError");
  }
}
