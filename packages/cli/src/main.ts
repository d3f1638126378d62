import { existsSync, readFileSync } from "node:fs";
import { type ErrorCode, LimnError } from "@limn/limn";
import { Command, CommanderError } from "commander";
import { Cli, EXIT } from "./cli.ts";
import { addAnalyze } from "./commands/analyze.ts";
import { addDelete, addGet, addUpdate } from "./commands/documents.ts";
import { addExport } from "./commands/export.ts";
import { addIndex } from "./commands/index-files.ts";
import { addExplain, addHighlight, addVectors } from "./commands/inspect.ts";
import { addBackup, addCheck, addMerge, addOptimize, addRepair, addStats } from "./commands/maintain.ts";
import { addReindex } from "./commands/reindex.ts";
import { addCount, addFind, addSearch, addSimilar, addSuggest } from "./commands/search.ts";
import { addServe } from "./commands/serve.ts";
import { type Io, Terminal } from "./terminal/terminal.ts";
import { inline, reasonOf, toJson } from "./terminal/text.ts";

const GROUPS = {
  "Documents:": [addIndex, addGet, addUpdate, addDelete, addExport],
  "Searching:": [addFind, addSearch, addCount, addSuggest, addSimilar, addServe],
  "Looking inside:": [addHighlight, addExplain, addVectors, addAnalyze, addStats],
  "Upkeep:": [addReindex, addCheck, addRepair, addOptimize, addMerge, addBackup],
};

const EXAMPLES = `
Examples:
  limn index notes.limn ~/notes books.csv
  limn find notes.limn qiuck brown fo
  limn search notes.limn '"brown fox" -dog'
  limn search --help`;

const EXIT_BY_CODE: Partial<Record<ErrorCode, number>> = { INVALID_ARGUMENT: EXIT.usage, ABORTED: EXIT.interrupted };

/** Runs the command and returns its exit code. `argv` is what follows `limn`. */
export async function main(argv: readonly string[], io: Io): Promise<number> {
  const terminal = new Terminal(io);
  const cli = new Cli(createProgram(terminal), terminal);
  for (const [heading, commands] of Object.entries(GROUPS)) {
    cli.program.commandsGroup(heading);
    for (const add of commands) add(cli);
  }
  cli.program.helpCommand(true);
  try {
    await cli.program.parseAsync(withCommandFirst(argv), { from: "user" });
    await terminal.flush();
    return cli.exitCode;
  } catch (error) {
    return report(error, terminal);
  }
}

/** The flags of all commands may also stand before the command's name. */
function withCommandFirst(argv: readonly string[]): readonly string[] {
  const at = argv.findIndex((word) => !/^(--json|--(no-)?color|-q|--quiet)$/.test(word));
  return at > 0 ? [argv[at], ...argv.slice(0, at), ...argv.slice(at + 1)] : argv;
}

function createProgram(terminal: Terminal): Command {
  const program = new Command("limn")
    .description("Full-text search over an index on disk.")
    .option("-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .addHelpText("after", EXAMPLES)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.write(text),
      writeErr: (text) => terminal.io.stderr.write(text),
      outputError: (text, write) => write(text.split("\n").map(inline).join("\n")),
      getOutHelpWidth: () => Math.min(terminal.io.stdout.columns || 100, 120),
    });
  return program.on("option:version", () => {
    terminal.write(`${version()}\n`);
    throw new CommanderError(EXIT.ok, "commander.version", "");
  });
}

function report(error: unknown, terminal: Terminal): number {
  // Commander has had its say already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  if (error instanceof LimnError) {
    terminal.error(error.code, messageForShell(error));
    return EXIT_BY_CODE[error.code] ?? EXIT.failed;
  }
  const isSystemError = (error as NodeJS.ErrnoException | undefined)?.syscall !== undefined;
  if (isSystemError || !(error instanceof Error)) terminal.error("IO_ERROR", reasonOf(error));
  else terminal.error("INTERNAL", `This is a fault in Limn. ${error.stack?.replace(/\n\s*/g, " ")}`);
  return EXIT.failed;
}

/** Where the library tells a program what to do, someone at a shell needs other advice. */
function messageForShell({ message, folder, field, analyzer, known = [] }: LimnError): string {
  if (folder !== undefined) return `There is no index in ${folder}. Check the path, or make one with "limn index".`;
  if (analyzer === undefined) return message;
  const problem = `${field === undefined ? "" : `Field ${toJson(field)}: `}No analyzer is named ${toJson(analyzer)}.`;
  return `${problem} If it is your own, give --analyzers MODULE. Known analyzers: ${known.join(", ")}.`;
}

/** From the published package's manifest, which is the nearest with a version both in the bundle and in the source. */
function version(): string {
  for (let up = "../"; up.length < 15; up += "../") {
    const manifest = new URL(`${up}package.json`, import.meta.url);
    const found = existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version;
    if (found) return found;
  }
  return "unknown";
}
