import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { CommandError } from "../exit.js";
import type { Reporter } from "../reports/report.js";
import { type Connection, QUEUE_NAME } from "./connection.js";
import type { Job, Receipt } from "./job.js";
import { KEPT_SECONDS, type Ledger } from "./ledger.js";

/** Jobs in Redis at one time. Enough for hundreds of threads to go on while a lost job waits for its lease to end. */
const AHEAD = 2048;
const POLL_MS = 40;
const ROLL_CALL_MS = 1000;

const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: { age: KEPT_SECONDS },
  removeOnFail: { age: KEPT_SECONDS },
};

/**
 * Gets jobs done, and gives their receipts in order. It asks Redis about the first open job instead of listening for
 * events, so that nothing is missed over a lost connection, and a job that Redis has forgotten is added again.
 */
export class Dispatcher {
  /** How many receipts were there from an earlier run. */
  resumed = 0;
  private readonly connection: Connection;
  private readonly ledger: Ledger;
  private readonly report: Reporter;
  private readonly queue: Queue<Job, Receipt>;
  private rollCalled = Date.now();
  private isWaiting = false;

  constructor(connection: Connection, ledger: Ledger, report: Reporter) {
    this.connection = connection;
    this.ledger = ledger;
    this.report = report;
    this.queue = new connection.bullmq.Queue(QUEUE_NAME, { connection: connection.redis });
    // Each call gets its own error, and the connection tells when it is lost.
    this.queue.on("error", () => undefined);
  }

  /** Jobs whose receipts were not taken are withdrawn. */
  async *receipts(jobs: AsyncIterable<Job> | Job[]): AsyncGenerator<{ job: Job; receipt: Receipt }, void> {
    const open: { job: Job; receipt: Receipt | undefined }[] = [];
    const collect = (job: Job): Promise<Receipt | undefined> => this.collect(job);
    /** Gives the receipts that are in, and waits for more while over `most` jobs are open. */
    async function* taken(most: number): AsyncGenerator<{ job: Job; receipt: Receipt }, void> {
      while (open.length > 0) {
        const { job, receipt = await collect(job) } = open[0]!;
        if (receipt) {
          open.shift();
          yield { job, receipt };
        } else if (open.length > most) await sleep(POLL_MS);
        else return;
      }
    }
    try {
      for await (const job of jobs) {
        const receipt = await this.ledger.find(job.name);
        if (receipt) this.resumed++;
        else await this.submit(job);
        open.push({ job, receipt });
        yield* taken(AHEAD - 1);
      }
      yield* taken(0);
    } catch (error) {
      throw (error as Error).name === "ReplyError" ? this.connection.failure(error) : error;
    } finally {
      await Promise.allSettled(open.map(({ job }) => this.queue.remove(this.idOf(job))));
    }
  }

  async close(): Promise<void> {
    await this.queue.close();
  }

  private idOf({ name }: Job): string {
    return `${this.ledger.run.id}-${name}`;
  }

  /** Adding a job that is there already does nothing, so one that an earlier run left open is not done twice. */
  private async submit(job: Job): Promise<void> {
    const jobId = this.idOf(job);
    const state = await this.queue.getJobState(jobId);
    // The ledger knows better than Redis whether a part is still there.
    if (state === "failed" || (state === "completed" && job.staging !== undefined)) await this.queue.remove(jobId);
    await this.queue.add("range", job, { ...JOB_OPTIONS, jobId });
  }

  private async collect(job: Job): Promise<Receipt | undefined> {
    const id = this.idOf(job);
    const state = await this.queue.getJobState(id);
    const ended = state === "completed" || state === "failed" ? await this.queue.getJob(id) : undefined;
    if (!ended) {
      if (state === "unknown") await this.submit(job);
      await this.callRoll();
      return undefined;
    }
    if (state === "failed") {
      await this.queue.remove(id);
      const [, code = "WORKER_FAILED", message = ended.failedReason] =
        /^([A-Z_]+): (.*)/s.exec(ended.failedReason) ?? [];
      throw new CommandError(code, message);
    }
    await this.ledger.note(job.name, ended.returnvalue);
    await this.queue.remove(id);
    return ended.returnvalue;
  }

  /** Says so, once, when there is nobody to do the jobs. */
  private async callRoll(): Promise<void> {
    if (Date.now() - this.rollCalled < ROLL_CALL_MS) return;
    this.rollCalled = Date.now();
    const { redis, shown } = this.connection;
    // Redis lists the clients of all its databases, and some servers list none.
    const workers = await this.queue.getWorkers().then(
      (all) => all.filter(({ db }) => db === undefined || Number(db) === redis.options.db).length,
      () => this.queue.getActiveCount(),
    );
    if (workers === 0 && !this.isWaiting)
      this.report.note(`No worker is connected; waiting for one. Start it with: flatwright worker --queue ${shown}`);
    this.isWaiting = workers === 0;
  }
}
