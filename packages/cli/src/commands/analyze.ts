import { text as readText } from "node:stream/consumers";
import { type AnalyzerSpec, createAnalyzer } from "@limn/analysis";
import type { Index } from "@limn/limn";
import { LimnError } from "@limn/limn";
import { Option } from "commander";
import { type Cli, usageError } from "../cli.ts";
import { analyzerSpec } from "../options/parsers.ts";
import { inline, table, toJson } from "../terminal/text.ts";

interface AnalyzeFlags {
  analyzer?: AnalyzerSpec;
  index?: string;
  field?: string;
}

function analyzerOf({ schema }: Index, name: string): AnalyzerSpec | undefined {
  const field = Object.hasOwn(schema, name) ? schema[name] : undefined;
  if (typeof field === "object" && field.type === "text") return field.analyzer ?? `language:${field.language}`;
  throw new LimnError("UNKNOWN_FIELD", `The index has no text field ${toJson(name)}. "limn stats" lists its fields.`);
}

export function addAnalyze(cli: Cli): void {
  const { command, terminal, reading } = cli;
  command("analyze [text...]", "show the tokens that an analyzer makes of text or standard input", [
    `--analyzer english "The foxes' dens"`,
    "--index notes.limn --field title Crème brûlée",
  ])
    .addOption(
      new Option("--analyzer <name>", "a name, or steps as JSON (default: general)")
        .argParser(analyzerSpec)
        .conflicts("index"),
    )
    .option("--index <dir>", "use the analyzer of a field of this index")
    .option("--field <name>", "that field")
    .action(async (words: string[], { analyzer, index: folder, field }: AnalyzeFlags) => {
      if ((folder === undefined) !== (field === undefined)) throw usageError("--index and --field go together.");
      if (words.length === 0 && terminal.io.stdin.isTTY) throw usageError("Give the text to analyze.");
      const spec = folder && field ? await reading(folder, (index) => analyzerOf(index, field)) : analyzer;
      const created = createAnalyzer(spec ?? "general", cli.analyzers);
      const text = words.length > 0 ? words.join(" ") : await readText(terminal.io.stdin);
      const tokens = [...created.tokenStream(text)];
      terminal.result(tokens, () => {
        const rows = tokens.map(({ term, position, start, end, payload }) => {
          const hex = Buffer.from(payload ?? []).toString("hex");
          return [String(position), inline(term), `${start}-${end}`, inline(text.slice(start, end)), hex];
        });
        const heading = ["position", "term", "offsets", "text", tokens.some(({ payload }) => payload) ? "payload" : ""];
        return table([heading.map(terminal.style.dim), ...rows], "r");
      });
    });
}
