import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { importFormat } from "../cache/cached-format.js";
import { CommandError } from "../exit.js";
import { moduleOptions } from "../flags/module-options.js";
import type { TableFile } from "../parquet/sink.js";
import { printerFor } from "../reports/printer.js";
import type { Outcome, Setup, Task } from "./messages.js";
import { figureWriter, type PartWriter, stretchWriter } from "./part-writer.js";
import { findingsOf } from "./range-reading.js";

// A thread that reads ranges of a file.

const setup = workerData as Setup;
const format = await importFormat(setup.cached);
const shared = await moduleOptions(setup.flags, format.outline);
const isParquet = setup.flags.to === "parquet";
const printer = setup.gives === "output" && !isParquet ? await printerFor(format, setup.flags) : undefined;

class Bytes {
  private buffer: Uint8Array<ArrayBuffer>;
  private size = 0;

  constructor(spare = new ArrayBuffer(0)) {
    this.buffer = new Uint8Array(spare);
  }

  add(bytes: Uint8Array): void {
    if (this.size + bytes.length > this.buffer.length) {
      const { filled } = this;
      this.buffer = new Uint8Array(2 * (this.size + bytes.length));
      this.buffer.set(filled);
    }
    this.buffer.set(bytes, this.size);
    this.size += bytes.length;
  }

  get filled(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.size);
  }
}

async function writerInto(output: Bytes, tables: Outcome["tables"]): Promise<PartWriter> {
  if (printer) return stretchWriter(printer, (bytes) => output.add(bytes));
  if (!isParquet) return figureWriter(format);
  const { tableWriter } = await import("./table-writer.js");
  const open = (name: string): TableFile => ({ append: (bytes) => void tables.push({ name, bytes }), end() {} });
  return tableWriter(format, open, { skipEmpty: true, namesFiles: setup.namesFiles });
}

export default async function readTask({ path, range, context, spare }: Task): Promise<unknown> {
  const [output, rejects] = [new Bytes(spare), new Bytes()];
  const tables: Outcome["tables"] = [];
  try {
    const findings = await findingsOf({
      module: format.module,
      work: setup,
      path,
      range,
      options: { ...shared, context },
      writer: await writerInto(output, tables),
      keep: (raw) => rejects.add(raw),
    });
    if ("reason" in findings) return findings;
    const outcome: Outcome = { ...findings, output: output.filled, tables, rejects: rejects.filled };
    const buffers = [outcome.output.buffer, ...tables.map(({ bytes }) => bytes.buffer)];
    return move({ [transferableSymbol]: buffers, [valueSymbol]: outcome } as never);
  } catch (error) {
    // What the system refuses, the main thread will meet too, and report in its place.
    if (error instanceof CommandError) return { reason: undefined };
    throw error;
  }
}
