import { type Cli, unknownId, usageError } from "../cli.ts";
import { jsonObject } from "../options/parsers.ts";
import { queryOf } from "../options/query.ts";
import { counted, toJson } from "../terminal/text.ts";

export function addGet({ command, terminal, reading }: Cli): void {
  command("get <dir> <ids...>", "print stored documents as JSON", ["notes.limn notes/foxes.md"]).action(
    (folder: string, ids: string[]) =>
      reading(folder, (index) => {
        const missing = ids.find((id) => !index.has(id));
        if (missing !== undefined) throw unknownId(missing);
        return terminal.stream(ids.map((id) => toJson(index.get(id), terminal.flags.json ? undefined : 2)));
      }),
  );
}

export function addUpdate({ command, terminal, writing }: Cli): void {
  command("update <dir> <ids...>", "change some values of documents, and keep the others", [
    `shop.limn lamp-7 --set '{"price": 3, "offer": null}'`,
  ])
    .requiredOption("--set <json>", "the new values, or a JSON file of them; null clears one", jsonObject)
    .action(async (folder: string, ids: string[], flags: { set: object }) => {
      const chosen = new Set(ids);
      await writing(folder, (index) => {
        for (const id of chosen) {
          if (!index.has(id)) throw unknownId(id);
          index.update(id, flags.set);
        }
      });
      terminal.result({ updated: chosen.size }, () => [`Updated ${counted(chosen.size, "document")}.`]);
    });
}

export function addDelete({ command, terminal, reading, writing }: Cli): void {
  command("delete <dir> [ids...]", "delete documents by id or by query", [
    "notes.limn notes/foxes.md",
    "shop.limn --query 'added:<2020' --dry-run",
  ])
    .option("--query <query>", "delete all that match; it is read strictly, and every word must match")
    .option("--ignore-missing", "let an unknown id pass")
    .option("--dry-run", "count what would be deleted")
    .action(
      async (folder: string, ids: string[], flags: { query?: string; ignoreMissing?: boolean; dryRun?: boolean }) => {
        if (ids.length > 0 === (flags.query !== undefined)) throw usageError("Give either ids or --query.");
        const deleted = await (flags.dryRun ? reading : writing)(folder, (index) => {
          if (flags.query !== undefined) {
            const [query, options] = [queryOf(flags.query), { strict: true, operator: "and" }] as const;
            return flags.dryRun ? index.count(query, options) : index.deleteWhere(query, options);
          }
          const missing = flags.ignoreMissing ? undefined : ids.find((id) => !index.has(id));
          if (missing !== undefined) throw unknownId(missing);
          const doomed = new Set(ids.filter((id) => index.has(id)));
          if (!flags.dryRun) for (const id of doomed) index.delete(id);
          return doomed.size;
        });
        terminal.result({ deleted }, () => [
          `${flags.dryRun ? "Would delete" : "Deleted"} ${counted(deleted, "document")}.`,
        ]);
      },
    );
}
