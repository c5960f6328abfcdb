import type { Problem } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { report, reportWritten } from "../rules/structure.js";

/** The characters that a text may hold. */
export class Characters {
  private readonly allowed: RegExp;
  private readonly expected: string;
  private readonly severity: "error" | "warning" | "quirk";
  /** Whether each ASCII code is allowed, which spares nearly all text the regular expression. */
  private readonly ascii: Uint8Array;

  /** `allowed` matches one whole character. */
  constructor(allowed: RegExp, expected: string, severity: "error" | "warning" | "quirk") {
    this.allowed = allowed;
    this.expected = expected;
    this.severity = severity;
    this.ascii = Uint8Array.from({ length: 128 }, (_, code) => Number(allowed.test(String.fromCharCode(code))));
  }

  private hold(text: string): boolean {
    const { ascii } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) return [...text].every((character) => this.allowed.test(character));
      if (ascii[code] === 0) return false;
    }
    return true;
  }

  private problem(found: string, field: string): Problem {
    return { code: "RULE_FAILED", field, expected: this.expected, found };
  }

  read(row: Row, from: number, text: string, field: string): string {
    if (!this.hold(text))
      report(row, from, this.problem(text, field), this.severity === "error" ? undefined : "warning");
    return text;
  }

  write(out: Output, text: string, field: string): string {
    if (this.hold(text)) return text;
    // What the encoding lacks cannot be written at all, and that is the fault to tell.
    out.encode(text, field);
    reportWritten(out, this.problem(text, field), this.severity === "warning" ? "warning" : undefined);
    return text;
  }
}
