import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Writable } from "node:stream";
import { SpecError } from "../../diagnostics.js";
import { specFile } from "../../ready-formats.js";
import type { Inspection } from "../../review/inspect/inspection.js";
import { watchedPage } from "../../review/inspect/page.js";
import { summaryOf } from "../../review/inspect/terminal.js";
import { signalScript } from "../../review/inspect/watch-script.js";
import { hashOf } from "../cache/entry.js";
import { Watched } from "../files/watched.js";
import type { Session } from "../command.js";
import { usageError } from "../exit.js";
import { statOf } from "../files/input.js";
import { writeOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { markTemporary } from "../files/temporary.js";
import { Reporter } from "../reports/report.js";
import { type InspectCall, inspectFile, printInspection } from "./inspect-file.js";

const CLEAR_SCREEN = "\x1b[H\x1b[2J";

/** Shows what came of one reading: an inspection, or what was thrown. False if that is what it showed last. */
type View = (outcome: { inspection: Inspection } | { error: unknown }) => Promise<boolean>;

/** What the terminal is told of an error. */
function messageOf(error: unknown): string {
  let text = "";
  const collecting = new Writable({
    write(chunk: Buffer, _encoding, done) {
      text += chunk.toString();
      done();
    },
  });
  new Reporter(collecting).failure(error);
  return text;
}

function pageView(html: string, file: string, session: Session): View {
  const signal = `${html}.watch.js`;
  let latest: Inspection | undefined;
  let shown: string | undefined;
  return async (outcome) => {
    if ("inspection" in outcome) latest = outcome.inspection;
    const failure = "error" in outcome ? messageOf(outcome.error) : undefined;
    const pageOf = (version: string): string =>
      watchedPage(basename(file), latest, { signal: basename(signal), version, failure });
    const version = hashOf(pageOf(""));
    if (version === shown) return false;
    // The page comes first, so that it is there when the signal has it loaded.
    await writeOutput(html, session, pageOf(version));
    await writeOutput(markTemporary(signal), session, signalScript(version));
    shown = version;
    if ("error" in outcome) session.report.failure(outcome.error);
    else session.report.note(`${html}: ${summaryOf(outcome.inspection)}`);
    return true;
  };
}

function terminalView({ choice }: InspectCall, session: Session): View {
  return async (outcome) => {
    if (session.terminal.stdout.isTTY && process.env.TERM !== "dumb")
      await writeOutput(undefined, session, CLEAR_SCREEN);
    if ("error" in outcome) session.report.failure(outcome.error);
    else await printInspection(outcome.inspection, choice, session);
    return true;
  };
}

/** Shows the file anew after each change of it or of the spec, until a signal ends the process. */
export async function watchFile(call: InspectCall, session: Session): Promise<never> {
  const { spec, file, html } = call;
  if (file === undefined || file === "-" || !statOf(file).isFile())
    throw usageError("--watch needs the name of a file that can be read again");
  if (html === "-" || (html !== undefined && existsSync(html) && !statOf(html).isFile()))
    throw usageError("with --watch, --html needs the name of a file");
  if (html !== undefined) refuseClashes({ html: `${html}.watch.js` }, [specFile(spec), file]);
  const view = html === undefined ? terminalView(call, session) : pageView(html, file, session);
  // A spec at fault does not tell all its files, so those of earlier readings stay.
  const paths = new Set([specFile(spec), file]);
  for (;;) {
    const watched = new Watched();
    const watch = (path: string): void => {
      paths.add(path);
      watched.add(path);
    };
    paths.forEach(watch);
    const outcome = await inspectFile(call, session, watch).then(
      (inspection) => ({ inspection }),
      (error: unknown) => ({ error }),
    );
    const faulty = "error" in outcome && outcome.error instanceof SpecError ? outcome.error.diagnostics : [];
    for (const diagnostic of faulty) {
      watch(diagnostic.file);
      // A file that the spec names may yet turn up. If the page is in that folder, writing it sets off one more
      // reading, which finds nothing new and so writes nothing.
      watched.add(dirname(diagnostic.file));
    }
    if (await view(outcome)) session.report.note("watching for changes; Ctrl-C stops");
    await watched.changed();
  }
}
