import { type Cli, unknownId, usageError } from "../cli.ts";
import { queryOf } from "../options/query.ts";
import { counted, toJson } from "../terminal/text.ts";

const DELETION_PAGE = 10_000;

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
          const missing = flags.ignoreMissing ? undefined : ids.find((id) => !index.has(id));
          if (missing !== undefined) throw unknownId(missing);
          const doomed = new Set(ids.filter((id) => index.has(id)));
          let after: string | undefined;
          while (flags.query !== undefined) {
            const options = { strict: true, operator: "and", limit: DELETION_PAGE, select: [], after } as const;
            const { hits, next } = index.search(queryOf(flags.query), options);
            for (const { id } of hits) doomed.add(id);
            after = next;
            if (after === undefined) break;
          }
          if (!flags.dryRun) for (const id of doomed) index.delete(id);
          return doomed.size;
        });
        terminal.result({ deleted }, () => [
          `${flags.dryRun ? "Would delete" : "Deleted"} ${counted(deleted, "document")}.`,
        ]);
      },
    );
}
