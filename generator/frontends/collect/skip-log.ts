import { quoteName } from "../../expression/syntax.js";
import { isMapping, type SpecMapping } from "../../model/spec-tree.js";
import { edited } from "../rewriting.js";
import { folded } from "../vendor-keys.js";
import type { Setting } from "./cells.js";
import { isCode } from "./codes.js";
import type { Entry } from "./entries.js";
import { withLoad } from "./loading.js";

// Log Skipped Record To File, and its Special Log Format.

/** The items of Collect!'s log line: the code of each, the names that it may have, and whether it is the stored one. */
const ITEMS = [
  ["@de.fi", /^file(number|no)?$/, true],
  ["@de.ac", /^(client)?(account|acct)(number|no)?$/, true],
  ["@de.ow", /^owing$/, false],
  ["@de.na", /^(debtor)?name$/, true],
] as const;

function standardItems(record: SpecMapping, entries: Entry[], { options }: Setting): string[] | undefined {
  const columns = Object.keys((isMapping(record.load) && record.load.columns) || {});
  const fields = entries.flatMap(({ target }) => target ?? []);
  const codes = Object.keys(options.codes ?? {}).map(folded);
  const items = ITEMS.flatMap(([code, names, isStored]) => {
    if (codes.includes(folded(code))) return code;
    const name = [...fields, ...(isStored ? columns : [])].find((each) => names.test(folded(each)));
    if (name === undefined) return [];
    const [given, stored] = [quoteName(name), `stored.${quoteName(name)}`];
    // A debtor who is not found has only what the file says.
    return !isStored ? given : fields.includes(name) ? `coalesce(${stored}, ${given})` : stored;
  });
  return items.length === ITEMS.length ? items : undefined;
}

/** A record with the line that is logged in its place, if an entry asks for one. */
export function withSkipLine(record: SpecMapping, entries: Entry[], setting: Setting): SpecMapping {
  const { keys } = entries.find((entry) => entry.keys.specialLogFormat) ?? {};
  if (!keys?.specialLogFormat) return record;
  const place = keys.at("specialLogFormat");
  const items =
    keys.specialLogFormat === true
      ? standardItems(record, entries, setting)
      : keys.specialLogFormat.map((item) => (isCode(item) || /^stored\./.test(item) ? item : quoteName(item)));
  if (!items) {
    const message =
      "list the fields of the log line, as in [stored.file, stored.account, owing, stored.name], " +
      "or give the record fields of those four names";
    return keys.refuse("specialLogFormat", "BAD_VALUE", message) ?? record;
  }
  const resolved = items.map((item) => (isCode(item) ? setting.codes.resolve(item, record, place) : item));
  return withLoad(record, { skipLine: `concat(${resolved.join(', ",", ')})` }, place);
}

/** A map that logs every line it skips, in the working folder if its own cannot be made. */
export function withSkipLog(spec: SpecMapping): SpecMapping {
  const logging = withLoad(spec, { logSkipped: true });
  const { load } = logging;
  if (!isMapping(load) || typeof load.rejectsFolder !== "string") return logging;
  return edited(logging, { load: edited(load, { rejectsFolder: [load.rejectsFolder, "."] }) });
}
