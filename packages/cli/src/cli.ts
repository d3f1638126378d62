import { pathToFileURL } from "node:url";
import type { CustomAnalyzers } from "@limn/analysis";
import { type Index, LimnError, openIndex } from "@limn/limn";
import type { Command } from "commander";
import type { OutputFlags, Terminal } from "./terminal/terminal.ts";
import { reasonOf, toJson } from "./terminal/text.ts";

export const EXIT = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;

type Use<Result> = (index: Index) => Result | Promise<Result>;

/** What the commands share in one run. */
export class Cli {
  readonly program: Command;
  readonly terminal: Terminal;
  /** For a command that prints its result and yet has failed, as `check` does on finding damage. */
  exitCode: number = EXIT.ok;
  /** Those of `--analyzers`, once the command's action runs. */
  analyzers: CustomAnalyzers | undefined;

  constructor(program: Command, terminal: Terminal) {
    this.program = program;
    this.terminal = terminal;
  }

  /** Adds a command, with the flags that all of them take. Each example is what follows its name. */
  readonly command = (usage: string, description: string, examples: readonly string[]): Command => {
    const command = this.program.command(usage).description(description);
    const lines = examples.map((example) => `  limn ${command.name()} ${example}`);
    const dashHint = usage.includes("query") ? ' Put "--" before a query that starts with "-".' : "";
    return command
      .option("--json", "print JSON")
      .option("--color", "use colour even in a pipe")
      .option("--no-color", "use no colour")
      .option("-q, --quiet", "print no progress and no notes")
      .option("--analyzers <module>", "a JavaScript file that exports your own analyzers")
      .addHelpText("after", `\nExamples:\n${lines.join("\n")}`)
      .showHelpAfterError(`See "limn ${command.name()} --help".${dashHint}`)
      .hook("preAction", async () => {
        const flags = command.opts<OutputFlags & { analyzers?: string }>();
        this.terminal.flags = flags;
        if (flags.analyzers !== undefined) this.analyzers = await importAnalyzers(flags.analyzers);
      });
  };

  readonly reading = <Result>(folder: string, use: Use<Result>): Promise<Result> =>
    using(openIndex(folder, { readonly: true, analyzers: this.analyzers }), use);

  /** Commits if `use` succeeds, and otherwise changes nothing. */
  readonly writing = <Result>(folder: string, use: Use<Result>): Promise<Result> =>
    using(openIndex(folder, { analyzers: this.analyzers }), async (index) => {
      try {
        return await use(index);
      } catch (error) {
        index.rollback();
        throw error;
      }
    });
}

async function using<Result>(index: Index, use: Use<Result>): Promise<Result> {
  try {
    return await use(index);
  } finally {
    index.close();
  }
}

export function usageError(message: string): LimnError {
  return new LimnError("INVALID_ARGUMENT", message);
}

export function unknownId(id: string): LimnError {
  return new LimnError("UNKNOWN_ID", `The index has no document with the id ${toJson(id)}. Search shows the ids.`);
}

const REMEDY = "--analyzers takes a module whose default export is an object of analyzers by name.";

export async function importAnalyzers(path: string): Promise<CustomAnalyzers> {
  const module: { default?: unknown } = await import(pathToFileURL(path).href).catch((cause: unknown) => {
    const isMissing = (cause as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND";
    const problem = isMissing ? reasonOf(cause).replace(/ imported from .*/s, "") : reasonOf(cause);
    throw new LimnError("INVALID_ARGUMENT", `Cannot load ${path}: ${problem}. ${REMEDY}`, { cause });
  });
  if (typeof module.default === "object" && module.default !== null) return module.default as CustomAnalyzers;
  throw new LimnError("INVALID_ARGUMENT", `${path} exports no analyzers. ${REMEDY}`);
}
