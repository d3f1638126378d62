import type { IndexSummary } from "../ingest/job.ts";
import { counted, duration, grouped, inline } from "../terminal/text.ts";

export function summaryLines(summary: IndexSummary, folder: string, milliseconds: number): string[] {
  const { indexed, replaced, removed, documents, skippedRecords, files } = summary;
  const ifAny = (count: number, text: string): string[] => (count > 0 ? [text] : []);
  const details = [
    ...ifAny(replaced, `${grouped(replaced)} replaced a document with the same id`),
    ...ifAny(removed, `${counted(removed, "document")} removed`),
    ...ifAny(files.unchanged, `${counted(files.unchanged, "file")} unchanged`),
    ...ifAny(skippedRecords, `${counted(skippedRecords, "bad record")} skipped`),
    ...(["binary", "unreadable", "empty"] as const).flatMap((reason) =>
      ifAny(files[reason], `${counted(files[reason], `${reason} file`)} skipped`),
    ),
  ];
  return [
    indexed === 0
      ? "Nothing new to index."
      : `Indexed ${counted(indexed, "document")} from ${counted(files.read, "file")} in ${duration(milliseconds)}.`,
    ...details.map((detail) => `  ${detail}`),
    `${inline(folder)} holds ${counted(documents, "document")}.`,
  ];
}
