import type * as BullMq from "bullmq";
import type * as IoRedis from "ioredis";
import { CommandError, usageError } from "../exit.js";
import { requirePeer } from "../optional-peer.js";
import type { Reporter } from "../reports/report.js";

export const QUEUE_NAME = "flatwright";

const CONNECT_MS = 10_000;
const RETRY_MS = 1000;
const INSTALL_ADVICE = "--queue needs BullMQ; install it with: npm install bullmq@6 ioredis";

export interface Connection {
  bullmq: typeof BullMq;
  redis: IoRedis.Redis;
  /** The URL without user and password. */
  shown: string;
  /** What Redis or its client threw, without the password. */
  failure(error: unknown): CommandError;
}

type Address = Pick<IoRedis.RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;

/** The URL itself is in no message, since a mistyped one has its password in an unknown place. */
function addressOf(text: string): { options: Address; shown: string; secrets: string[] } {
  const refuse = (): never => {
    throw usageError(
      "--queue takes redis://[user:password@]host[:port][/database], or rediss:// for TLS; " +
        "percent-encode any of / ? # % in a password",
    );
  };
  const decoded = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      return refuse();
    }
  };
  const url = URL.canParse(text) ? new URL(text) : refuse();
  if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^(\/\d*)?$/.test(url.pathname) || url.search || url.hash)
    refuse();
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const password = decoded(url.password) || process.env.FLATWRIGHT_QUEUE_PASSWORD;
  return {
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      ...(url.username && { username: decoded(url.username) }),
      ...(password && { password }),
      ...(url.protocol === "rediss:" && { tls: {} }),
    },
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    secrets: [url.password, password].filter((secret): secret is string => Boolean(secret)),
  };
}

/** Fails if Redis cannot be reached now. A connection that is lost later is made again for as long as that takes. */
export async function connect(url: string, report: Reporter): Promise<Connection> {
  const { options, shown, secrets } = addressOf(url);
  const bullmq = requirePeer<typeof BullMq>("bullmq", INSTALL_ADVICE);
  const { Redis } = requirePeer<typeof IoRedis>("ioredis", INSTALL_ADVICE);
  const failure = (error: unknown): CommandError => {
    const { message, code } = error as NodeJS.ErrnoException;
    const said = secrets.reduce((text, secret) => text.replaceAll(secret, "***"), message || String(code));
    const hint = said.startsWith("NOAUTH") ? "; put the password in FLATWRIGHT_QUEUE_PASSWORD or in the URL" : "";
    return new CommandError("QUEUE", `${shown}: ${said}${hint}`);
  };
  const redis = new Redis({ ...options, lazyConnect: true, maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      redis.on("error", reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw failure(error);
  } finally {
    clearTimeout(timer);
  }
  let isLost = false;
  redis.on("reconnecting", () => {
    if (!isLost) report.note(`Lost the connection to ${shown}; waiting for it to come back.`);
    isLost = true;
  });
  redis.on("ready", () => {
    if (isLost) report.note(`Connected to ${shown} again.`);
    isLost = false;
  });
  return { bullmq, redis, shown, failure };
}
