import { importDriver } from "./driver.js";
import { LoadError } from "./load-error.js";
import { tlsPlanOf } from "./postgres-tls.js";

// The part of pg that is used. Its own types are not named, as a project may have only the other driver.
export interface Query {
  text: string;
  values?: readonly unknown[];
  name?: string | undefined;
  queryMode?: "extended";
}

export interface Result {
  rows: unknown[][];
  rowCount: number | null;
  fields: { name: string }[];
}

export interface ServerError extends Error {
  code?: string;
  detail?: string;
  routine?: string;
  severity?: string;
  syscall?: string;
}

export interface Client {
  readonly host: string;
  connect(): Promise<unknown>;
  query(query: Query & { rowMode: "array" }): Promise<Result>;
  on(event: "error", listener: (error: ServerError) => void): void;
  end(): Promise<void>;
}

const CONNECT_MS = 30_000;

/** Every value comes as text: the driver would turn dates into local moments. */
const AS_TEXT = { getTypeParser: () => (text: string) => text };

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Takes a URL's passwords out of a message. The driver's error is not kept as a cause, since it may hold the URL. */
export function failureAt(url: string): (error: unknown) => LoadError {
  const written = [/^[^/]*\/\/[^:/]*:([^]*)@/, /[?&]password=([^&]*)/, /[?&]sslpassword=([^&]*)/];
  const secrets = written.flatMap((place) => place.exec(url)?.[1] || []).flatMap((each) => [each, decoded(each)]);
  return (error) => {
    const { message, code } = error as { message?: string; code?: string };
    const said = secrets.reduce((text, secret) => text.replaceAll(secret, "***"), message || String(code));
    const isUnset = said.endsWith("client password must be a string");
    const problem = isUnset ? "the server wants a password; put it in PGPASSWORD or in the URL" : said;
    return new LoadError("DATABASE", `PostgreSQL: ${problem}`);
  };
}

/** Whether the server was not reached or wants another password, so that TLS makes no difference. */
function isFinal({ code, syscall, message }: ServerError): boolean {
  return (
    code === "28P01" ||
    /^(connect|getaddrinfo)$/.test(syscall ?? "") ||
    /timeout expired|must be a string/.test(message)
  );
}

async function firstConnected(given: string): Promise<Client> {
  const driver = await importDriver<{ Client: new (settings: object) => Client }>("pg");
  const { url, waysTo } = tlsPlanOf(given);
  const clientWith = (ssl: unknown): Client =>
    new driver.Client({ connectionString: url, ssl, types: AS_TEXT, connectionTimeoutMillis: CONNECT_MS });
  const reasons = new Set<string>();
  const ways = waysTo(clientWith(true).host);
  for (const ssl of ways) {
    const client = clientWith(ssl);
    // Without a listener, a connection that breaks while idle would end the process.
    client.on("error", () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      const { message, code } = error as ServerError;
      void client.end().catch(() => undefined);
      if (ways.length === 1 || !message.includes("does not support SSL")) reasons.add(message || String(code));
      if (isFinal(error as ServerError)) break;
    }
  }
  throw new Error([...reasons].join("; then "));
}

export async function connectedClient(url: string): Promise<Client> {
  // Such a character ends the password early, and a part of it would then be taken for the host or the database.
  if (/^[^/]*\/\/[^:/@]*:[^@]*[/?#][^@=]*@/.test(url))
    throw new LoadError("DATABASE", "in a URL's password, write / as %2F, ? as %3F and # as %23");
  try {
    return await firstConnected(url);
  } catch (error) {
    throw error instanceof LoadError ? error : failureAt(url)(error);
  }
}
