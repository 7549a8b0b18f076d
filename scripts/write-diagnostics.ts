/** Writes docs/diagnostics.md from the catalogue: `npm run docs`. */
import { writeFileSync } from "node:fs";
import { CATALOGUE } from "../core/base/catalogue/index.ts";

export const DIAGNOSTICS_PATH = new URL("../docs/diagnostics.md", import.meta.url);

const cell = (text: string) => text.replace(/[|<]/g, "\\$&");

export function diagnosticsPage(): string {
  const rows = Object.entries(CATALOGUE)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, { meaning, remedy }]) => `| \`${code}\` | ${cell(meaning)} | ${cell(remedy)} |\n`);
  return `# Warnings and rejections

Every warning, rejection and error has a code. Its message names the file, the cause and the remedy. Results record the
code in \`warnings\` or \`reason\`, and the command line prints it in brackets. Codes are never renamed.

\`npm run docs\` writes this page from \`core/base/catalogue/\`.

| Code | Meaning | Remedy |
|---|---|---|
${rows.join("")}`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(DIAGNOSTICS_PATH, diagnosticsPage());
