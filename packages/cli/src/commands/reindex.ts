import type { FieldChange, ReindexOptions, ReindexProgress } from "@limn/limn";
import { InvalidArgumentError } from "commander";
import type { Cli } from "../cli.ts";
import { given, jsonObject, list, repeated, wholeNumber } from "../options/parsers.ts";
import { progressDisplay } from "../terminal/progress.ts";
import { counted, duration } from "../terminal/text.ts";
import { schemaLines } from "../views/schema.ts";

type NamedChange = [name: string, change: Exclude<FieldChange, string>];

interface ReindexFlags extends Pick<ReindexOptions, "schema" | "language" | "discard" | "threads"> {
  field?: NamedChange[];
  boost?: NamedChange[];
  remove?: string[];
}

function changedField(text: string): NamedChange {
  const [, name, type, json] = /^(.+?):(?:(text|keyword|number|date|boolean)|(\{.*))$/s.exec(text) ?? [];
  if (name) return [name, type ? { type: type as Extract<FieldChange, string> } : jsonObject(json)];
  throw new InvalidArgumentError(
    "Give NAME:TYPE, where TYPE is text, keyword, number, date, boolean, or options in JSON.",
  );
}

function boostedField(text: string): NamedChange {
  const [, name, boost] = /^(.+):(\d*\.?\d+)$/.exec(text) ?? [];
  if (name) return [name, { boost: Number(boost) }];
  throw new InvalidArgumentError("Give NAME:NUMBER, as in title:3.");
}

function changedFields({ field = [], boost = [], remove = [] }: ReindexFlags): ReindexOptions["fields"] {
  const changes = new Map<string, NamedChange[1] | null>();
  for (const [name, change] of [...field, ...boost]) changes.set(name, { ...changes.get(name), ...change });
  for (const name of remove) changes.set(name, null);
  return changes.size > 0 ? Object.fromEntries(changes) : undefined;
}

export function addReindex({ command, terminal, writing }: Cli): void {
  command("reindex <dir>", "change the schema or language, from the stored documents", [
    "notes.limn --language en",
    "shop.limn --field zip:keyword --boost title:3 --remove notes",
    `shop.limn --field 'body:{"analyzer":"english"}'`,
  ])
    .option("--language <code>", "the language of the text, such as en, or any")
    .option(
      "--field <name:type>",
      "add a field, or change its type or options; may be repeated",
      repeated(changedField),
    )
    .option("--boost <name:n>", "the boost of a field; may be repeated", repeated(boostedField))
    .option("--remove <names>", "stop indexing these fields; their stored values stay", list)
    .option("--schema <json>", "in place of those three, the whole new schema or a JSON file of it", jsonObject)
    .option("--discard <names>", "allow the loss of these fields' values, which are not stored", list)
    .option("--threads <n>", "worker threads (default: one for each core, at most 4)", wholeNumber)
    .action((folder: string, flags: ReindexFlags) =>
      writing(folder, async (index) => {
        const started = performance.now();
        const display = progressDisplay(terminal);
        const onProgress = ({ documents, total, phase }: ReindexProgress): void =>
          display({ phase: phase === "merging" ? "writing" : phase, documents, bytes: documents, totalBytes: total });
        const { schema, language, discard, threads } = flags;
        const options = given({ schema, language, discard, threads, fields: changedFields(flags) });
        const result = await index
          .reindex({ ...options, onProgress, signal: terminal.io.catchInterrupt() })
          .finally(() => terminal.status(""));
        terminal.result({ ...result, schema: index.schema }, () => [
          result.rebuilt
            ? `Reindexed ${counted(result.documents, "document")} in ${duration(performance.now() - started)}.`
            : "Changed the scoring. No document had to be indexed again.",
          ...schemaLines(index.schema),
        ]);
      }),
    );
}
