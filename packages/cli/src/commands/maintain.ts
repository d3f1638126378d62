import { checkIndex, type IndexStats, type RepairReport, repairIndex } from "@limn/limn";
import { type Cli, EXIT } from "../cli.ts";
import { byteSize, counted, grouped, inline, table } from "../terminal/text.ts";
import { schemaLines } from "../views/schema.ts";

const PARTS = {
  catalog: "stored documents",
  termVectors: "term vectors",
  dictionary: "dictionary",
  postings: "postings",
  positions: "positions",
  columns: "columns",
} as const;

function sizeLines({ bytes }: IndexStats): string[] {
  const rows = Object.entries(PARTS).map(([part, label]) => {
    const size = bytes[part as keyof typeof PARTS];
    return [`  ${label}`, byteSize(size), `${Math.round((100 * size) / Math.max(1, bytes.total))}%`];
  });
  return table([...rows, ["  total", byteSize(bytes.total)]], "lrr");
}

export function addStats({ command, terminal, reading }: Cli): void {
  command("stats <dir>", "print an index's counts, sizes and schema", ["notes.limn"]).action((folder: string) =>
    reading(folder, (index) => {
      const stats = index.stats();
      const { bold } = terminal.style;
      const deleted = stats.deletedDocuments > 0 ? `, and ${grouped(stats.deletedDocuments)} deleted` : "";
      terminal.result({ ...stats, schema: index.schema }, () => [
        `${counted(stats.documents, "document")}${deleted} in ${counted(stats.segments, "segment")} (format ${stats.formatVersion})`,
        ...(stats.outdatedSegments > 0
          ? [
              `To rewrite ${counted(stats.outdatedSegments, "segment")} in the newest format, run: limn optimize ${inline(folder)}`,
            ]
          : []),
        ...["", bold("Size"), ...sizeLines(stats)],
        ...["", bold("Fields"), ...schemaLines(index.schema)],
      ]);
    }),
  );
}

export function addCheck(cli: Cli): void {
  const { command, terminal } = cli;
  command("check <dir>", "verify every checksum, and that all parts agree", ["notes.limn"]).action(
    async (folder: string) => {
      terminal.status("Checking");
      const report = await checkIndex(folder);
      const { red, green } = terminal.style;
      terminal.result(report, () =>
        report.ok
          ? [`${green("OK:")} ${counted(report.documents, "document")} in ${counted(report.segments, "segment")}.`]
          : [
              ...report.problems.map(({ file, message }) => `${red(inline(file))}: ${inline(message)}`),
              `Found ${counted(report.problems.length, "problem")}. Restore a backup, or run: limn repair ${inline(folder)}`,
            ],
      );
      if (!report.ok) cli.exitCode = EXIT.failed;
    },
  );
}

function repairLines(report: RepairReport): string[] {
  const { documents, rebuiltSegments, lostDocuments, lostIds, lostFields, lostDeletions, lostMetadata } = report;
  const lines = [`Rebuilt ${counted(rebuiltSegments, "segment")}. The index holds ${counted(documents, "document")}.`];
  if (lostFields.length > 0) {
    lines.push(`These fields are not stored, and so are empty in what was rebuilt: ${inline(lostFields.join(", "))}.`);
  }
  if (lostDeletions) lines.push("A record of deletions was damaged, so some deleted documents may be back.");
  if (lostMetadata > 0) lines.push(`Could not restore ${counted(lostMetadata, "entry", "entries")} of metadata.`);
  if (lostDocuments > 0) {
    lines.push(`Could not restore ${counted(lostDocuments, "document")}${lostIds.length > 0 ? ", among them:" : "."}`);
  }
  return [...lines, ...lostIds.map((id) => `  ${inline(id)}`)];
}

export function addRepair(cli: Cli): void {
  const { command, terminal } = cli;
  command("repair <dir>", "rebuild damaged segments from the stored documents", ["notes.limn"]).action(
    async (folder: string) => {
      terminal.status("Repairing");
      const report = await repairIndex(folder, { analyzers: cli.analyzers });
      terminal.result(report, () => repairLines(report));
    },
  );
}

export function addOptimize({ command, terminal, reading, writing }: Cli): void {
  command("optimize <dir>", "merge all segments, and free the space of deleted documents", ["notes.limn"]).action(
    async (folder: string) => {
      terminal.status("Merging");
      const before = await writing(folder, async (index) => {
        const stats = index.stats();
        await index.optimize();
        return stats;
      });
      // Only a closed index has its final size.
      const after = await reading(folder, (index) => index.stats());
      const describe = ({ segments, bytes }: IndexStats): string =>
        `${counted(segments, "segment")}, ${byteSize(bytes.total)}`;
      terminal.result({ before, after }, () => [`From ${describe(before)} to ${describe(after)}.`]);
    },
  );
}

export function addMerge(cli: Cli): void {
  const { command, terminal } = cli;
  command("merge <out> <dirs...>", "join indexes into a new one; a later id replaces an earlier one", [
    "all.limn shard-1.limn shard-2.limn",
  ]).action(async (out: string, folders: string[]) => {
    terminal.status("Merging");
    const { mergeFileIndexes } = await import("@limn/files");
    const result = await mergeFileIndexes(out, folders, {
      analyzers: cli.analyzers,
      signal: terminal.io.catchInterrupt(),
    });
    terminal.result(result, () => [
      `Merged ${counted(folders.length, "index", "indexes")}. ${inline(out)} holds ${counted(result.documents, "document")}.`,
    ]);
  });
}

export function addBackup({ command, terminal, reading }: Cli): void {
  command("backup <dir> <to>", "copy the last commit to a new folder, even during writes", [
    "notes.limn backups/monday.limn",
  ]).action(async (folder: string, to: string) => {
    terminal.status("Copying");
    await reading(folder, (index) => index.backup(to, { signal: terminal.io.catchInterrupt() }));
    const { documents, bytes } = await reading(to, (copy) => copy.stats());
    terminal.result({ documents, bytes: bytes.total }, () => [
      `Copied ${counted(documents, "document")} (${byteSize(bytes.total)}) to ${inline(to)}.`,
    ]);
  });
}
