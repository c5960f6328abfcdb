import { printable } from "../../../runtime/errors.js";
import { markdownTable, markdownText } from "../layout/markdown.js";
import { counted } from "../../counted.js";
import { type Change, type Impact, impactOf } from "./change.js";

const BROKEN: Record<Impact, string> = {
  files: "files",
  code: "app code",
  both: "files and app code",
  neither: "nothing",
};

const breaksFiles = ({ breaks }: Change): boolean => breaks === "files" || breaks === "both";
const breaksCode = ({ breaks }: Change): boolean => breaks === "code" || breaks === "both";

function verdict(changes: readonly Change[]): string {
  if (changes.length === 0) return "No changes.";
  const impact = impactOf(changes.some(breaksFiles), changes.some(breaksCode));
  const broken = impact === "neither" ? "neither files nor app code" : BROKEN[impact];
  return `${counted(changes.length, "change")}. This breaks ${broken}.`;
}

function asText(changes: readonly Change[]): string {
  const width = changes.reduce((most, { breaks }) => Math.max(most, BROKEN[breaks].length), 0);
  const lines = changes.map(({ message, breaks }) => `breaks ${BROKEN[breaks].padEnd(width)}  ${printable(message)}\n`);
  return `${lines.join("")}${verdict(changes)}\n`;
}

function asMarkdown(changes: readonly Change[], name: string): string {
  const rows = changes.map(({ message, breaks }) => [
    markdownText(message),
    breaks === "neither" ? BROKEN[breaks] : `**${BROKEN[breaks]}**`,
  ]);
  const table = rows.length > 0 ? `\n${markdownTable(["Change", "Breaks"], rows)}\n` : "";
  return `### ${markdownText(name)}\n\n${verdict(changes)}\n${table}`;
}

function asJson(changes: readonly Change[]): string {
  const listed = changes.map((change) => ({
    message: change.message,
    breaksFiles: breaksFiles(change),
    breaksCode: breaksCode(change),
  }));
  const report = { breaksFiles: changes.some(breaksFiles), breaksCode: changes.some(breaksCode), changes: listed };
  return `${JSON.stringify(report, null, 2)}\n`;
}

export const PRINTERS = { text: asText, markdown: asMarkdown, json: asJson };
