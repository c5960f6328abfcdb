import type { Reporter } from "./report.js";

/** A job that is over by then shows no progress at all. */
const INTERVAL_MS = 500;

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** How far the reading of one input has come, with its rate and the time left. Shown on a terminal only. */
export class Progress {
  private readonly report: Reporter;
  private readonly name: string;
  private readonly total: number | undefined;
  private readonly began = Date.now();
  private shown = this.began;
  private done = 0;

  constructor(report: Reporter, name: string, total: number | undefined) {
    this.report = report;
    this.name = name;
    this.total = total;
  }

  advance(bytes: number): void {
    const done = (this.done += bytes);
    const now = Date.now();
    if (now - this.shown < INTERVAL_MS) return;
    this.shown = now;
    const { total } = this;
    const rate = done / ((now - this.began) / 1000);
    const parts =
      total !== undefined && total >= done
        ? [
            `${Math.floor((100 * done) / total)}% of ${megabytes(total)}`,
            `${megabytes(rate)}/s`,
            `${duration((total - done) / rate)} left`,
          ]
        : [megabytes(done), `${megabytes(rate)}/s`];
    this.report.status(`${parts.join(", ")}: ${this.name}`);
  }

  end(): void {
    this.report.status("");
  }
}
