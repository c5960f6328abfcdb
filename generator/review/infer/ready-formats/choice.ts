import type { FlatFileError } from "../../../../runtime/errors.js";
import type { Reading, Trials } from "../trial.js";
import { type Signature, SIGNATURES } from "./signatures.js";

/** A ready format that a file looks like, and what came of reading the file with it. */
export interface Finding extends Signature {
  /** If the format has to be told. */
  encoding: string | undefined;
  reading: Reading;
}

const SIGNATURE_CHARACTERS = 1 << 16;

/** The formats that the text looks like, the best first. One is left out if a special case of it reads the file. */
export async function findReadyFormats(text: string, encoding: string | undefined, trials: Trials): Promise<Finding[]> {
  const start = text.slice(0, SIGNATURE_CHARACTERS).replaceAll("\x85", "\n");
  const findings: Finding[] = [];
  for (const signature of SIGNATURES.filter(({ marks }) => marks.every((mark) => mark.test(start)))) {
    if (findings.some(({ narrows, reading }) => narrows === signature.name && reading.faults.length === 0)) continue;
    const reading = await trials.ofReadyFormat(signature.name, encoding);
    if (reading && reading.records + reading.faults.length > 0) findings.push({ ...signature, encoding, reading });
  }
  const sound = findings.filter(({ reading }) => reading.faults.length === 0);
  // A fault of the general format is one of its special case too, and is told once.
  const faulty = findings.filter(
    ({ name, reading: { faults } }) =>
      faults[0] &&
      !findings.some(({ narrows, reading }) => narrows === name && reading.faults[0]?.offset === faults[0]!.offset),
  );
  return [...sound.sort((a, b) => Number(Boolean(a.reading.warning)) - Number(Boolean(b.reading.warning))), ...faulty];
}

function placed({ line, code, detail }: FlatFileError): string {
  return `line ${line}, ${code}: ${detail}`;
}

/** Lines for the top of a draft. `reads` is what to say of the best format, if it has no fault. */
export function readyComments(findings: readonly Finding[], reads: string): string[] {
  return findings.flatMap(({ name, encoding, reading: { faults, warning } }, at) => {
    const format = `ready format ${name}${encoding === undefined ? "" : ` with --encoding ${encoding}`}`;
    if (faults[0])
      return [
        `doubt: it looks like the ${format}, but has faults under it; \`flatwright validate ${name}\` lists them`,
        `  The first is at ${placed(faults[0])}`,
      ];
    if (at > 0) return `doubt: the ${format} fits as well, and the file does not say which it is`;
    return [
      `The ${format} ${reads}, and knows its names and rules.`,
      ...(warning ? [`  It has warnings. The first is at ${placed(warning)}`] : []),
    ];
  });
}
