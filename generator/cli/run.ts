import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import type { ArgumentsCamelCase, Argv } from "yargs";
import { readyFormatNames } from "../ready-formats.js";
import { suggestion } from "../suggest.js";
import type { Command, Session } from "./command.js";
import { EXIT, type ExitCode, usageError } from "./exit.js";
import { standardOutput } from "./files/output.js";
import { Reporter } from "./reports/report.js";
import type { Terminal } from "./terminal.js";
import { packageVersion } from "./version.js";

const EXTENSION = extname(import.meta.url);
const COMMANDS = new URL("./commands/", import.meta.url);

/** Marks an argument that yargs would misread: `-`, which it drops, and whatever follows `--`. */
const LITERAL = "\0";

/** yargs repeats an argument that it cannot place, which may be a URL with a password. */
const URL_LOGIN = /(?<=:)\/\/.*@/s;

function commandNames(): string[] {
  return readdirSync(COMMANDS)
    .filter((file) => file.endsWith(EXTENSION))
    .map((file) => file.slice(0, -EXTENSION.length));
}

async function commandNamed(name: string): Promise<Command> {
  const names = commandNames();
  if (name.startsWith("-")) throw usageError("the command comes first, then its flags; see flatwright --help");
  if (!names.includes(name))
    throw usageError(`there is no command "${name}"${suggestion(name, names) || "; see flatwright --help"}`);
  const exports = await import(/* @vite-ignore */ new URL(name + EXTENSION, COMMANDS).href);
  return (exports as { command: Command }).command;
}

function newParser(): Argv {
  // Its CommonJS build is one file, and loads in half the time.
  const yargs = createRequire(import.meta.url)("yargs/yargs") as () => Argv;
  return yargs()
    .scriptName("flatwright")
    .locale("en")
    .parserConfiguration({ "greedy-arrays": false, "dot-notation": false, "parse-positional-numbers": false })
    .version(false)
    .help(false)
    .wrap(100)
    .exitProcess(false);
}

async function overview(): Promise<string> {
  const parser = newParser().usage(
    "flatwright <command>\n\nCompiles a spec of a flat file into a parser and a serializer.",
  );
  for (const name of commandNames()) {
    const { positionals, summary } = await commandNamed(name);
    parser.command(`${name} ${positionals}`.trim(), summary);
  }
  return parser
    .option("help", { alias: "h", type: "boolean", describe: "Show this, or a command's flags and examples" })
    .option("version", { type: "boolean", describe: "Show the version" })
    .epilogue(`Ready formats: ${readyFormatNames().join(", ")}`)
    .getHelp();
}

async function helpOf(name: string): Promise<string> {
  const { positionals, summary, examples, options } = await commandNamed(name);
  const parser = options(newParser().usage(`flatwright ${name} ${positionals}`.trim() + `\n\n${summary}.`));
  const shown = examples.map(([call, does]) => `  # ${does}\n  flatwright ${name} ${call}`.trimEnd());
  return `${await parser.getHelp()}\n\nExamples:\n${shown.join("\n")}`;
}

function unmarked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unmarked);
  return typeof value === "string" && value.startsWith(LITERAL) ? value.slice(1) : value;
}

/** What yargs knows of the declared flags. Its types leave this method out. */
function declaredFlags(parser: Argv): { key: Record<string, boolean>; array: string[]; boolean: string[] } {
  return (parser as unknown as { getOptions(): ReturnType<typeof declaredFlags> }).getOptions();
}

function argumentsOf(name: string, command: Command, words: readonly string[]): ArgumentsCamelCase {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const marked = words.flatMap((word, at) => (at === end ? [] : at > end || word === "-" ? LITERAL + word : word));
  const { key, array, boolean: switches } = declaredFlags(command.options(newParser()));
  const given = newParser()
    .command(`${name} ${command.positionals}`.trim(), command.summary, command.options)
    .strict()
    .fail((message, error) => {
      const unknown = /^Unknown arguments?: ([^,]+)/.exec(message ?? "")?.[1];
      const near =
        unknown &&
        suggestion(
          `--${unknown}`,
          Object.keys(key).map((flag) => `--${flag}`),
        );
      const said = (message ?? error.message)
        .replaceAll(LITERAL, "")
        .replace(URL_LOGIN, "//***@")
        .replace(/\s*\n\s*/g, " ");
      const problem = said.startsWith("Not enough non-option")
        ? `${name} takes ${command.positionals}`
        : said[0]!.toLowerCase() + said.slice(1);
      const isSurplus = unknown !== undefined && command.positionals !== "" && marked.includes(unknown);
      if (isSurplus) throw usageError(`${problem}; ${name} takes only ${command.positionals}${near || ""}`);
      throw usageError(`${problem}${near || `; see flatwright ${name} --help`}`);
    })
    .parseSync([name, ...marked]);
  const isList = (flag: string): boolean => array.includes(flag) || command.positionals.includes(`${flag}..`);
  const twice = Object.keys(key).find((flag) => flag.length > 1 && Array.isArray(given[flag]) && !isList(flag));
  if (twice) throw usageError(`--${twice} is given twice`);
  const blank = Object.keys(key).find(
    (flag) => flag.length > 1 && !switches.includes(flag) && [given[flag]].flat().some((value) => value === false),
  );
  if (blank) throw usageError(`--${blank} takes a value`);
  return Object.fromEntries(Object.entries(given).map(([flag, value]) => [flag, unmarked(value)])) as typeof given;
}

async function dispatch([name, ...words]: readonly string[], session: Session): Promise<ExitCode> {
  const print = async (text: string): Promise<ExitCode> => {
    await standardOutput(session).write(`${text}\n`);
    return EXIT.fine;
  };
  const isHelp = (word: string): boolean => word === "--help" || word === "-h";
  if (name === undefined) {
    session.terminal.stderr.write(`${await overview()}\n`);
    return EXIT.wrongCall;
  }
  if (name === "--version" || name === "-v") return print(packageVersion());
  if (name === "help" || isHelp(name)) return print(await (words[0] ? helpOf(words[0]) : overview()));
  if (words.some((word, at) => isHelp(word) && !words.slice(0, at).includes("--"))) return print(await helpOf(name));
  const command = await commandNamed(name);
  return command.run(argumentsOf(name, command, words), session);
}

/** Runs one command line, and gives its exit code. */
export async function run(words: readonly string[], terminal: Terminal): Promise<ExitCode> {
  const report = new Reporter(terminal.stderr);
  // A failed write is handled where it is awaited. Without a listener, it would also end the process.
  for (const stream of [terminal.stdout, terminal.stderr]) stream.on("error", () => undefined);
  try {
    return await dispatch(words, { terminal, report });
  } catch (error) {
    return report.failure(error);
  }
}
