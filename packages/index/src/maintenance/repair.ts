import { LimnError } from "@limn/base";
import { connectToExisting } from "../catalog/catalog.ts";
import { takeWriteLock } from "../catalog/locks.ts";
import { listMetadata } from "../catalog/metadata.ts";
import type { RepairReport } from "../reports.ts";
import { parseFileName } from "../segment/segment-info.ts";
import type { IndexSettings } from "../settings.ts";
import { runInSlices, type Steps } from "../steps.ts";
import { attempt, isCorruption } from "../store/io-errors.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import { checkEverything, documentsIn } from "./check.ts";
import { type InspectedSegment, Inspection } from "./inspection.ts";
import { copySegment } from "./join.ts";
import { removeStaged, stageIndex } from "./staged-index.ts";

/** Replaces a damaged index by one made of its sound segments and, for the others, its stored documents. */
export async function repairFolder(folder: string, settings: IndexSettings): Promise<RepairReport> {
  unlessBeyondRepair(() => connectToExisting(folder).abandon());
  const lock = takeWriteLock(folder, settings.lockTimeout ?? 0);
  try {
    // A repair that was killed just after it took effect has left this, in an index that is now sound.
    removeStaged(folder);
    const inspection = unlessBeyondRepair(() => new Inspection(folder, settings));
    try {
      return await new Repair(inspection).run(folder, settings);
    } finally {
      inspection.close();
    }
  } finally {
    lock.close();
  }
}

function unlessBeyondRepair<Result>(open: () => Result): Result {
  try {
    return open();
  } catch (cause) {
    if (!isCorruption(cause)) throw cause;
    const message = `${cause.file} is beyond repair: ${cause.problem}. Restore a backup, or index the documents again.`;
    throw new LimnError("CORRUPT_INDEX", message, { cause });
  }
}

class Repair {
  readonly #inspection: Inspection;
  readonly #report: RepairReport = {
    documents: 0,
    rebuiltSegments: 0,
    lostDocuments: 0,
    lostIds: [],
    lostFields: [],
    lostDeletions: false,
    lostMetadata: 0,
  };

  constructor(inspection: Inspection) {
    this.#inspection = inspection;
  }

  async run(folder: string, settings: IndexSettings): Promise<RepairReport> {
    const inspection = this.#inspection;
    const { state, store } = inspection;
    const sound = await runInSlices(checkEverything(inspection));
    if (inspection.problems.length === 0) return { ...this.#report, documents: documentsIn(inspection) };

    const taken = attempt("list the index folder", () => store.directory.list()).map(
      (file) => parseFileName(file)?.number ?? 0,
    );
    const firstSegment = Math.max(state.nextSegment, ...taken) + 1;
    const fill = (writer: IndexWriter): Steps => this.#fill(writer, sound);
    const { schema, language } = state;
    const documents = await stageIndex(folder, state.tag, firstSegment, { schema, language, settings, fill });
    return { ...this.#report, documents };
  }

  *#fill(writer: IndexWriter, sound: ReadonlySet<InspectedSegment>): Steps {
    const inspection = this.#inspection;
    const report = this.#report;
    for (const [index, inspected] of inspection.segments.entries()) {
      const { segment, deletions, lostDeletions } = inspected;
      report.lostDeletions ||= lostDeletions;
      // Without its deletions a segment may hold an id twice, which only indexing again sorts out.
      if (segment && sound.has(inspected) && !lostDeletions) {
        yield* copySegment({ segment, deletions }, inspection.documents, writer, (id) => this.#lose(id));
      } else {
        yield* this.#rebuild(index, writer);
      }
    }
    for (const read of inspection.attempt(() => listMetadata(inspection.connection)) ?? []) {
      const entry = inspection.attempt(read);
      if (entry) writer.setMetadata(...entry);
      else report.lostMetadata++;
    }
    // Its read would keep the log of the catalog from being folded away.
    inspection.close();
  }

  *#rebuild(index: number, writer: IndexWriter): Steps {
    const inspection = this.#inspection;
    const { schema, documents, segments, state } = inspection;
    const { row, segment, deletions } = segments[index];
    this.#report.rebuiltSegments++;
    this.#report.lostFields = schema.fields.filter(({ options }) => !options.stored).map(({ name }) => name);
    const restore = (key: number): boolean => {
      const source = inspection.attempt(() => documents.record(schema, key).source());
      if (source) writer.put(source.document, source.unindexed);
      return source !== undefined;
    };

    if (row) {
      for (let doc = 0; doc < row.keys.count; doc++, yield) {
        if (deletions?.has(doc) || restore(row.keys.keyOf(doc))) continue;
        this.#lose(inspection.attempt(() => segment?.ids.idOf(doc)));
      }
    } else if (index === 0 || segments[index - 1].row) {
      // Without its keys, a segment (and any such after it) is whatever is stored between its neighbours.
      const end =
        segments
          .slice(index)
          .find((later) => later.row)
          ?.row?.keys.keyOf(0) ?? state.nextKey;
      for (let key = segments[index - 1]?.row?.keys.end ?? 0; key < end; key++, yield) restore(key);
    }
  }

  #lose(id: string | undefined): void {
    this.#report.lostDocuments++;
    if (id !== undefined) this.#report.lostIds.push(id);
  }
}
