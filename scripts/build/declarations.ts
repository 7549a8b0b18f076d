import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { promisify } from "node:util";
import { writeAtomically } from "./write-atomically.ts";

// The package's types are those that its entries reach, name by name. The others describe internals, and name packages
// that are bundled, not installed. Declaration bundlers need the compiler's JavaScript API, which TypeScript 7 lacks;
// but the compiler's output is regular enough to be cut by lines.

/** What gives a module one of its names. */
interface Statement {
  name: string;
  text: string;
  /** For an import or a re-export. */
  from?: { path: string; name: string };
}

const STATEMENT = /^(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?[a-z].*\n(?:[^a-z/].*\n)*/gm;
const COMMENT = /\/\*[\s\S]*?\*\//g;
const BINDINGS = /^(import|export) (type )?\{(.*)\}(?: from "(.*)")?;$/m;
const NAME = /^(?:import (?:type )?\* as|(?:export )?(?:declare )?(?:function|const|class|interface|type|enum)) (\w+)/m;

function statementsOf(declarations: string): Statement[] {
  return (declarations.match(STATEMENT) ?? []).flatMap((text) => {
    const [, verb, type = "", list, path] = BINDINGS.exec(text) ?? [];
    if (!verb) {
      const name = NAME.exec(text)?.[1];
      if (!name) throw new Error(`The package's types cannot be traced through: ${text}`);
      return [{ name, text }];
    }
    return (list.match(/\w[^,]*\w|\w/g) ?? []).map((binding) => {
      const [theirs, name = theirs] = binding.replace(/^type /, "").split(" as ");
      const start = `${verb} ${type}{ ${binding} }`;
      return path
        ? { name, text: `${start} from "${path}";\n`, from: { path, name: theirs } }
        : { name, text: `${start};\n` };
    });
  });
}

/** By source file, the text of its declarations that the entries need. */
function reachedFrom(entries: string[], read: (source: string) => string): [source: string, text: string][] {
  const modules = new Map<string, Statement[]>();
  const kept = new Set<Statement>();
  function keep(source: string, isWanted: (name: string) => boolean): void {
    const statements = modules.get(source) ?? statementsOf(read(source));
    modules.set(source, statements);
    const follow = (path: string, wanted: string) =>
      path.startsWith(".") && keep(posix.join(posix.dirname(source), path), (name) => name === wanted);
    for (const statement of statements) {
      if (kept.has(statement) || !isWanted(statement.name)) continue;
      kept.add(statement);
      if (statement.from) {
        follow(statement.from.path, statement.from.name);
        continue;
      }
      const code = statement.text.replace(COMMENT, "");
      for (const [, path, name] of code.matchAll(/import\("([^"]*)"\)\.(\w+)/g)) follow(path, name);
      const words = new Set(code.match(/\w+/g));
      keep(source, (name) => words.has(name));
    }
  }
  for (const entry of entries) keep(entry, () => true);
  return Array.from(modules, ([source, statements]) => {
    const texts = statements.filter((statement) => kept.has(statement)).map(({ text }) => text);
    return [source, `${texts.join("")}export {};\n`.replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"')];
  });
}

export async function buildDeclarations(root: string, entries: string[]): Promise<void> {
  const emitted = await mkdtemp(join(tmpdir(), "zerodiff-types-"));
  const pathIn = (folder: string, source: string) => join(folder, source.replace(/\.ts$/, ".d.ts"));
  try {
    const compiler = join(root, "node_modules/typescript/bin/tsc");
    await promisify(execFile)(process.execPath, [compiler, "--project", join(root, "library"), "--outDir", emitted]);
    const read = (source: string) => readFileSync(pathIn(emitted, source), "utf8").replaceAll("\r", "");
    for (const [source, text] of reachedFrom(entries, read))
      await writeAtomically(pathIn(join(root, "dist/types"), source), text);
  } finally {
    await rm(emitted, { recursive: true, force: true });
  }
}
