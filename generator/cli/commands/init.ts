import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { printable } from "../../../runtime/errors.js";
import { isMapping } from "../../model/spec-tree.js";
import { readyFormatPath } from "../../ready-formats.js";
import { CONFIG_FILE } from "../codegen/request.js";
import { defineCommand } from "../command.js";
import { CommandError, EXIT, fileError } from "../exit.js";
import { statOf } from "../files/input.js";
import { withOutputs, writeOutput } from "../files/output.js";

const MANIFEST = "package.json";
const STARTER = "specs/accounts.yaml";
const STARTER_DATA = "specs/accounts.txt";
const SCRIPT = "flatwright codegen";

/** `npm init` says commonjs, under which the settings of `tsc --init` refuse every import. Others' code may need it. */
const MODULE_ADVICE = "If this app is new, make it an ES module, as tsc --init expects: npm pkg set type=module";

const STARTER_SPEC = `description: One account a line. Change the fields to those of your file.
layout: fixed
fields:
  id: { width: 8 }
  name: { width: 24 }
  opened: { type: date, format: YYYYMMDD }
  balance: { type: decimal, width: 11, scale: 2 }
`;

const STARTER_RECORDS = `00001001Operating account       2021031500000125050
00001002Payroll account         20230901-0000051732
`;

interface Manifest {
  scripts?: Record<string, unknown>;
  [key: string]: unknown;
}

/** The folder of the package as this app finds it, which in a workspace lies further up; undefined if it finds none. */
function installedPackage(from = resolve()): string | undefined {
  const folder = join(from, "node_modules", "flatwright");
  return existsSync(folder) ? folder : dirname(from) === from ? undefined : installedPackage(dirname(from));
}

function schemaHint(): string {
  const schema = join(installedPackage() ?? "node_modules/flatwright", "dist", "schema.json");
  return `# yaml-language-server: $schema=${relative(dirname(STARTER), schema).replaceAll(sep, "/")}\n`;
}

function readManifest(): { text: string; manifest: Manifest } {
  let text = '{\n  "private": true,\n  "type": "module"\n}\n';
  try {
    if (existsSync(MANIFEST)) text = readFileSync(MANIFEST, "utf8");
    const manifest: unknown = JSON.parse(text.replace(/^\ufeff/, ""));
    if (isMapping(manifest) && isMapping(manifest.scripts ?? {})) return { text, manifest };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw fileError(error, "read", MANIFEST);
  }
  throw new CommandError("FILE_UNREADABLE", "it is not the JSON of a package; nothing was changed", { file: MANIFEST });
}

/**
 * The name of the script that runs codegen, and the text of package.json with that script added, in the layout that it
 * had. The text is undefined if there is such a script already.
 */
function withScript(text: string, manifest: Manifest): [name: string, text: string | undefined] {
  const { scripts = {} } = manifest;
  const known = Object.keys(scripts).find((name) => String(scripts[name]).includes(SCRIPT));
  if (known) return [known, undefined];
  let name = "codegen";
  while (Object.hasOwn(scripts, name)) name += ":flatwright";
  const changed = JSON.stringify(
    { ...manifest, scripts: { ...scripts, [name]: SCRIPT } },
    null,
    /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2,
  );
  return [name, `${changed}\n`.replaceAll("\n", text.includes("\r\n") ? "\r\n" : "\n")];
}

export const command = defineCommand({
  positionals: "[specs..]",
  summary: "Set up an app: a spec, a config file and the codegen script",
  examples: [
    ["", "With a spec to start from"],
    ["nacha specs/payroll.yaml", "With a ready format and a spec that you have"],
  ],
  options: (yargs) =>
    yargs
      .positional("specs", { type: "string", array: true, describe: "Specs or ready formats; a new spec if left out" })
      .options({
        out: {
          alias: "o",
          type: "string",
          requiresArg: true,
          default: "src/generated",
          describe: "The folder for the modules",
        },
        standalone: { type: "boolean", describe: "Have codegen write the runtime beside the modules" },
        docs: { type: "boolean", describe: "Have codegen write each format's layout as Markdown" },
      }),
  async run({ specs = [], out, standalone, docs }, session) {
    for (const spec of specs) if (!readyFormatPath(spec)) statOf(spec);
    const app = readManifest();
    const [script, manifest] = withScript(app.text, app.manifest);
    const isNew = !existsSync(CONFIG_FILE);
    const hasStarter = isNew && specs.length === 0;
    const config = { out, standalone, docs, specs: hasStarter ? [dirname(STARTER)] : specs };
    const wanted: [path: string, text: string][] = [[CONFIG_FILE, `${JSON.stringify(config, null, 2)}\n`]];
    if (hasStarter) wanted.unshift([STARTER, schemaHint() + STARTER_SPEC]);
    if (hasStarter && !existsSync(STARTER)) wanted.splice(1, 0, [STARTER_DATA, STARTER_RECORDS]);
    const files = wanted.filter(([path]) => !existsSync(path));
    const lines = [
      ...wanted.map((file) => `${files.includes(file) ? "Wrote" : "Kept"} ${file[0]}`),
      ...(!isNew && specs.length > 0 ? [`Add ${specs.join(", ")} to its "specs" yourself`] : []),
      manifest ? `Added the script "${script}" to ${MANIFEST}` : `Kept the script "${script}" of ${MANIFEST}`,
      ...(app.manifest.type === "module" ? [] : ["", MODULE_ADVICE]),
      "",
      "Next:",
      ...(installedPackage()
        ? []
        : [`  install flatwright here${standalone ? " as a dev dependency" : ""}, as its README says`]),
      ...(files.some(([path]) => path === STARTER_DATA) ? [`  npx flatwright inspect ${STARTER} ${STARTER_DATA}`] : []),
      `  npm run ${script}`,
    ];
    if (manifest) files.push([MANIFEST, manifest]);
    await withOutputs(session, async (open) => {
      for (const [path, text] of files) {
        try {
          mkdirSync(dirname(path), { recursive: true });
        } catch (error) {
          throw fileError(error, "write", path);
        }
        await (await open(path)).write(text);
      }
    });
    await writeOutput(undefined, session, `${lines.map(printable).join("\n")}\n`);
    return EXIT.fine;
  },
});
