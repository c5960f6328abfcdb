import type { ByteRange, RangeEnd } from "../../../runtime/index.js";
import { checkSpec } from "../../check-spec.js";
import type { SpecOverrides } from "../../frontends/overrides.js";
import { counted } from "../../counted.js";
import { printYaml } from "../../print-yaml.js";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { Session } from "../command.js";
import { usageError } from "../exit.js";
import type { DataFile, OpenedFile } from "../files/data-files.js";
import { moduleOptions } from "../flags/module-options.js";
import { rangesOf } from "../jobs/cutting.js";
import { type Taker, whyOnePass } from "../jobs/jobs.js";
import type { Handback, Work } from "../jobs/messages.js";
import { replay, revived } from "../jobs/replay.js";
import { Progress } from "../reports/progress.js";
import { connect, type Connection } from "./connection.js";
import { Dispatcher } from "./dispatch.js";
import type { QueueChoice } from "./flags.js";
import { type Delivery, type Job, JOB_FLAGS, jobName, VERSION, wallClock } from "./job.js";
import { type Ledger, type Plan, redisLedger } from "./ledger.js";
import { refuseChanged, type Stamp, stampOf } from "./stamps.js";

/** A smaller part is mostly overhead, and a larger one is much to lose with a worker. */
const PART_BYTES = { least: 1 << 20, most: 1 << 28 };
const LEAST_PARTS = 32;

export type QueueCall = Work["flags"] & SpecOverrides & QueueChoice & { spec: string };

/** A delivery, with the name of its job. */
export interface DeliveredRange extends Delivery {
  job: string;
}

export interface QueueRequest {
  url: string;
  given: QueueCall;
  format: LoadedFormat;
  files: readonly DataFile[];
  faults: Work["faults"];
  namesFiles?: boolean;
}

async function planOf({ given, format: { outline }, files, faults }: QueueRequest): Promise<Plan> {
  if (outline.usesContent) throw usageError(`${outline.name} cannot go with --queue: it takes the whole file's text`);
  const inputs: Stamp[] = [];
  const contexts: unknown[] = [];
  for (const file of files) {
    const { stored, context } = await file.open();
    if (!stored) throw usageError(`--queue needs a regular file that is not compressed, and ${file.name} is none`);
    inputs.push(stampOf(stored.path));
    contexts.push([context.folders, context.url]);
  }
  const { clock } = await moduleOptions(given, outline);
  return {
    version: VERSION,
    spec: printYaml({ ...checkSpec(given.spec, given).tree, extends: undefined, fieldSets: undefined }),
    flags: JOB_FLAGS.parse({ ...given, now: clock && wallClock(clock()) }),
    faults,
    partBytes: given.partBytes,
    inputs,
    contexts,
  };
}

/** Has workers read files, as `Jobs` has threads read them: faults and figures are those of one pass. */
export class QueuedReading<Kept extends Ledger = Ledger> {
  readonly plan: Plan;
  readonly ledger: Kept;
  private readonly request: QueueRequest;
  private readonly connection: Connection;
  private readonly dispatcher: Dispatcher;
  private readonly session: Session;

  private constructor(request: QueueRequest, plan: Plan, ledger: Kept, connection: Connection, session: Session) {
    this.request = request;
    this.plan = plan;
    this.ledger = ledger;
    this.connection = connection;
    this.dispatcher = new Dispatcher(connection, ledger, session.report);
    this.session = session;
  }

  /** Without `openLedger`, the run writes no parts and keeps its receipts in Redis. */
  static async start<Kept extends Ledger = Ledger>(
    request: QueueRequest,
    session: Session,
    openLedger?: (plan: Plan) => Promise<Kept>,
  ): Promise<QueuedReading<Kept>> {
    const plan = await planOf(request);
    const connection = await connect(request.url, session.report);
    try {
      const ledger = await (openLedger?.(plan) ??
        redisLedger(connection, plan).catch((error: unknown) => Promise.reject(connection.failure(error))));
      const { outline } = request.format;
      const reason = whyOnePass(outline);
      if (reason) session.report.note(`${outline.name} is read by one worker: ${reason}`);
      return new QueuedReading(request, plan, ledger as Kept, connection, session);
    } catch (error) {
      connection.redis.disconnect();
      throw error;
    }
  }

  async read(name: string, { context }: OpenedFile, taker: Omit<Taker<DeliveredRange>, "batch">): Promise<void> {
    const { version, spec, flags, faults, partBytes, inputs } = this.plan;
    const { format, namesFiles } = this.request;
    const { run, staging } = this.ledger;
    const { report } = this.session;
    const { options } = taker;
    const stamp = inputs[context.id! - 1]!;
    const { path, size, modified } = stamp;
    const jobContext = { ...context, modified: context.modified && wallClock(context.modified) };
    const jobOf = (range: ByteRange | undefined, isRest: boolean): Job => ({
      version,
      name: jobName(context.id!, range?.start ?? 0, isRest),
      spec,
      flags: { ...flags, now: flags.now ?? run.now },
      faults,
      input: { path, size, modified },
      context: jobContext as Job["context"],
      range,
      isRest,
      staging,
      namesFiles,
    });
    async function* rangeJobs(step: number): AsyncGenerator<Job, void> {
      for await (const range of rangesOf(format.module, stamp, step, options)) yield jobOf(range, false);
    }

    const progress = new Progress(report, name, size);
    let after: RangeEnd | undefined;
    const take = async (jobs: AsyncIterable<Job> | Job[]): Promise<(Handback & { start: number }) | undefined> => {
      for await (const { job, receipt } of this.dispatcher.receipts(jobs)) {
        const { start = 0, end = size } = job.range ?? {};
        if (!("tally" in receipt)) return { reason: receipt.reason, start };
        after = replay(receipt, after, options);
        await taker.range({ ...receipt, job: job.name });
        if (receipt.fatal) throw revived(receipt.fatal);
        if (receipt.controlList) options.onControlList?.(receipt.controlList);
        progress.advance(end - start);
      }
      return undefined;
    };
    try {
      const step = partBytes ?? Math.max(PART_BYTES.least, Math.min(PART_BYTES.most, Math.ceil(size / LEAST_PARTS)));
      const isShared = size > step && !whyOnePass(format.outline);
      const handback = isShared ? await take(rangeJobs(step)) : { reason: undefined, start: 0 };
      if (handback?.reason)
        report.note(`${name} is read by one worker${after ? ` from line ${after.line} on` : ""}: ${handback.reason}`);
      // `after` says where the rest begins; `start` only gives it its place among the parts.
      if (handback) await take([jobOf(after && { start: handback.start, after }, true)]);
      refuseChanged(stamp);
    } finally {
      progress.end();
    }
  }

  /** Tells the ledger that nothing is left to resume. */
  async finish(): Promise<void> {
    const { resumed } = this.dispatcher;
    if (resumed > 0) this.session.report.note(`Resumed: an earlier run had done ${counted(resumed, "job")}.`);
    await this.ledger.finish();
  }

  async close(): Promise<void> {
    await this.dispatcher.close();
    this.connection.redis.disconnect();
  }
}
