import type { Problem } from "../errors.js";
import { writeText } from "../layouts/placing.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { report, reportWritten } from "../rules/structure.js";
import { takeText } from "./text.js";

/** Whether a span holds only printable ASCII. Four codes are tested at once, and the last word may overlap. */
function arePrintable(view: DataView, from: number, to: number): boolean {
  if (to < 4) return false;
  const last = (to - 4) | 0;
  let word = view.getInt32(last, true);
  let faults = (word - 0x20202020) | (word + 0x01010101) | word;
  for (let at = from | 0; at < last; at = (at + 4) | 0) {
    word = view.getInt32(at, true);
    faults |= (word - 0x20202020) | (word + 0x01010101) | word;
  }
  return (faults & 0x80808080) === 0;
}

/** The characters that a text may hold. */
export class Characters {
  private readonly allowed: RegExp;
  private readonly expected: string;
  private readonly severity: "error" | "warning" | "quirk";
  /** Whether each ASCII code is allowed, which spares nearly all text the regular expression. */
  private readonly ascii: Uint8Array;

  private readonly allowsPrintable: boolean;

  /** `allowed` matches one whole character. */
  constructor(allowed: RegExp, expected: string, severity: "error" | "warning" | "quirk") {
    this.allowed = allowed;
    this.expected = expected;
    this.severity = severity;
    this.ascii = Uint8Array.from({ length: 128 }, (_, code) => Number(allowed.test(String.fromCharCode(code))));
    this.allowsPrintable = !this.ascii.subarray(32, 127).includes(0);
  }

  private allows(text: string): boolean {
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

  read(row: Row, from: number, to: number, text: string, field: string): string {
    if (text !== "" && !(this.allowsPrintable && arePrintable(row.view, from, to)) && !this.allows(text))
      report(row, from, this.problem(text, field), this.severity === "error" ? undefined : "warning");
    return text;
  }

  /** As `write` and `writeText` together. */
  put(out: Output, at: number, width: number, value: unknown, field: string): void {
    quick: if (typeof value === "string" && value.length <= width) {
      const { ascii } = this;
      const { view } = out;
      for (let index = 0; index < value.length; index++) {
        const code = value.charCodeAt(index);
        if ((code - 32) >>> 0 > 94 || ascii[code] === 0) break quick;
        view.setUint8((at + index) | 0, code);
      }
      return;
    }
    writeText(out, at, width, this.write(out, takeText(out, value, field), field), field);
  }

  write(out: Output, text: string, field: string): string {
    if (this.allows(text)) return text;
    // What the encoding lacks cannot be written at all, and that is the fault to tell.
    out.encode(text, field);
    reportWritten(out, this.problem(text, field), this.severity === "warning" ? "warning" : undefined);
    return text;
  }
}
