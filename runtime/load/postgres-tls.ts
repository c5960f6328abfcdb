import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { checkServerIdentity, type ConnectionOptions } from "node:tls";

// `sslmode` and its companions as libpq takes them. The driver's own reading is another, and differs between versions.

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

const SETTINGS = ["sslmode", "sslrootcert", "sslcrl", "sslcert", "sslkey", "sslpassword", "ssl", "uselibpqcompat"];

/** The driver's older `ssl=` in a URL. */
const DRIVER_MODES = new Map([
  ["0", "disable"],
  ["false", "disable"],
  ["no-verify", "no-verify"],
]);

export interface TlsPlan {
  /** Without the settings that are dealt with here. */
  url: string;
  /** The ways to connect to a host, in the order in which they are tried. False is without TLS. */
  waysTo(host: string): (ConnectionOptions | false)[];
}

function usersFile(name: string): string {
  const { APPDATA = "" } = process.env;
  return process.platform === "win32" ? join(APPDATA, "postgresql", name) : join(homedir(), ".postgresql", name);
}

function optionsFor(mode: string, host: string, setting: (name: string) => string | undefined): ConnectionOptions {
  const pathOf = (name: string, usual: string): string => setting(name) ?? usersFile(usual);
  const contents = (path: string): Buffer | undefined => (existsSync(path) ? readFileSync(path) : undefined);
  const root = pathOf("sslrootcert", "root.crt");
  const ca = root === "system" || mode === "no-verify" ? undefined : contents(root);
  // Without a root of the user's, verify-full trusts Node's authorities. For verify-ca those would let anyone in.
  const isNamed = setting("sslrootcert") !== undefined && root !== "system";
  if (!ca && (mode === "verify-ca" || (mode === "verify-full" && isNamed)))
    throw new Error(`sslmode=${mode} needs a root certificate, and there is no file ${root}; sslrootcert names one`);
  const cert = contents(pathOf("sslcert", "postgresql.crt"));
  return {
    ca,
    crl: ca && contents(pathOf("sslcrl", "root.crl")),
    cert,
    key: cert && readFileSync(pathOf("sslkey", "postgresql.key")),
    passphrase: setting("sslpassword"),
    rejectUnauthorized: ca !== undefined || mode === "verify-full",
    checkServerIdentity(_, certificate) {
      // Unlike Node, libpq finds an address in the common name too.
      const isNamedSo = certificate.subject?.CN === host && !/IP Address:|DNS:/.test(certificate.subjectaltname ?? "");
      return mode !== "verify-full" || isNamedSo ? undefined : checkServerIdentity(host, certificate);
    },
  };
}

export function tlsPlanOf(url: string): TlsPlan {
  const [address, query = ""] = url.split(/\?([^]*)/);
  const pairs = query.split("&").filter(Boolean);
  const given = new URLSearchParams(query.replaceAll("+", "%2B"));
  const setting = (name: string): string | undefined =>
    given.getAll(name).at(-1) || process.env[`PG${name.toUpperCase()}`] || undefined;
  const older = given.has("ssl") && !given.has("sslmode") && (DRIVER_MODES.get(given.get("ssl")!) ?? "verify-full");
  const isSystem = setting("sslrootcert") === "system";
  const isDirect = setting("sslnegotiation") === "direct";
  const mode = older || (setting("sslmode") ?? (isSystem || isDirect ? "verify-full" : "prefer"));
  if (!MODES.includes(mode) && mode !== "no-verify")
    throw new Error(`sslmode must be one of ${MODES.join(", ")}, not "${mode}"`);
  if (isSystem && mode !== "verify-full") throw new Error("sslrootcert=system needs sslmode=verify-full");
  const kept = pairs.filter((pair) => !SETTINGS.includes(pair.split("=")[0]!));
  return {
    url: kept.length > 0 ? `${address}?${kept.join("&")}` : address!,
    waysTo(host) {
      // A host that is a path names the folder of a local socket.
      if (mode === "disable" || host.startsWith("/")) return [false];
      const tls = optionsFor(mode, host, setting);
      return mode === "allow" ? [false, tls] : mode === "prefer" ? [tls, false] : [tls];
    },
  };
}
