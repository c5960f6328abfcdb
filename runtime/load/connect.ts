import { printable } from "../errors.js";
import type { Access, Connection } from "./connection.js";
import { LoadError } from "./load-error.js";
import type { DatabaseOptions } from "./options.js";
import { openPostgres } from "./postgres.js";
import { openSqlite } from "./sqlite.js";

/** Opens a database and begins the transaction. */
export async function connect({ db, onWait, onNotice }: DatabaseOptions, access: Access): Promise<Connection> {
  const told = new Set<string>();
  const notify = (message: string): void => {
    if (told.has(message)) return;
    told.add(message);
    if (onNotice) onNotice(printable(message));
    else console.warn(`flatwright: ${printable(message)}`);
  };
  if (/^postgres(ql)?:\/\//i.test(db)) return openPostgres(db, access, { onWait, notify });
  // Whatever else looks like a connection string may hold a password, so it is neither shown nor made a file's name.
  if (db.trim() === "" || /:\/\/|^postgres(ql)?:|password\s*=|^[^/\\]+:[^/\\].*@/i.test(db))
    throw new LoadError("DATABASE", "the database must be the path of a SQLite file or a postgres:// URL");
  return openSqlite(db, access, { onWait, notify });
}
