import { Command, InvalidArgumentError, Option } from "commander";
import { VARIANTS, type Variant } from "./corpus/corpus.ts";
import { KINDS, type Kind } from "./corpus/queries.ts";
import { SOURCE_NAMES, type SourceName } from "./corpus/sources.ts";

export const ENGINES = ["limn", "lucene", "fts5", "minisearch"] as const;
export type Engine = (typeof ENGINES)[number];

const DEFAULT_SUITES = ["build", "open", "query", "memory", "typed", "commit", "highlight", "event-loop"] as const;
const SUITES = [...DEFAULT_SUITES, "kernels", "cliffs"] as const;
export type Suite = (typeof SUITES)[number];

export interface Options {
  suites: readonly Suite[];
  engines: readonly Engine[];
  corpora: readonly SourceName[];
  kinds: readonly Kind[];
  variants: readonly Variant[];
  seed: number;
  docs?: number;
  scale: number;
  time: number;
  rounds: number;
  reuse: readonly Engine[];
  optimize: boolean;
  readonly: boolean;
  profile: boolean;
  chart?: string;
  out: string;
  from?: string;
}

function listOption(flag: string, allowed: readonly string[], byDefault: readonly string[], about = ""): Option {
  return new Option(`${flag} <list>`, `${about}any of ${allowed.join(",")}`)
    .default(byDefault, byDefault === allowed ? "all" : byDefault.join(",") || "none")
    .argParser((text) => {
      const chosen = text.split(",");
      const unknown = chosen.find((name) => !allowed.includes(name));
      if (unknown !== undefined) throw new InvalidArgumentError(`"${unknown}" is not one of ${allowed.join(",")}.`);
      return allowed.filter((name) => chosen.includes(name));
    });
}

function positive(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) throw new InvalidArgumentError("Give a number above 0.");
  return Number(text);
}

function whole(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

export function parseOptions(): Options {
  return new Command("npm run bench --")
    .description("Measures Limn beside Lucene, SQLite FTS5 and MiniSearch. See benchmarks/README.md.")
    .addOption(listOption("--suites", SUITES, DEFAULT_SUITES))
    .addOption(listOption("--engines", ENGINES, ENGINES))
    .addOption(listOption("--corpora", SOURCE_NAMES, SOURCE_NAMES))
    .addOption(listOption("--kinds", KINDS, KINDS))
    .addOption(listOption("--variants", VARIANTS, [], "also query each corpus in these states: "))
    .option("--seed <n>", "draws other queries", whole, 1)
    .option("--docs <n>", "use only the first n documents of each corpus", whole)
    .option("--scale <n>", "also measure the short corpus repeated n times", whole, 1)
    .option("--time <seconds>", "how long each kind of query warms up", positive, 1)
    .option("--rounds <n>", "how often the engines take turns at opening, queries and commits", whole, 2)
    .addOption(listOption("--reuse", ENGINES, [], "engines whose indexes the build suite keeps: "))
    .option("--optimize", "end Limn's build with optimize(), and count its time", false)
    .option("--readonly", "open Limn's index with readonly: true to search it", false)
    .option("--profile", "write CPU profiles of Limn's processes to .cache/bench/profiles", false)
    .addOption(new Option("--chart [file]", "draw Limn against Lucene").preset("docs/performance.svg"))
    .option("--out <name>", "write .cache/bench/NAME.json and NAME.md", "results")
    .option("--from <file>", "measure nothing, and report the results in this JSON file")
    .parse()
    .opts<Options>();
}
