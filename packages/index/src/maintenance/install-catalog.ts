import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { connectToWrite, readState, requireGeneration, writeState } from "../catalog/catalog.ts";
import { CATALOG_FILE, Connection } from "../catalog/connection.ts";
import type { Directory } from "../store/directory.ts";
import { attempt } from "../store/io-errors.ts";

/** Makes the closed catalog at `staged` that of the folder, durably and in one step. */
export async function installCatalog(staged: string, folder: string, directory: Directory): Promise<void> {
  const path = join(folder, CATALOG_FILE);
  if (existsSync(path)) return overwrite(staged, folder);
  attempt(`create ${CATALOG_FILE}`, () => renameSync(staged, path));
  attempt("sync the index folder", () => directory.sync());
}

/**
 * A rename would leave open readers with the old file and, since SQLite finds a log by its name, with the new
 * file's log, which they would then destroy. To them this is one more commit.
 */
async function overwrite(staged: string, folder: string): Promise<void> {
  const target = connectToWrite(folder);
  let source: Connection | undefined;
  try {
    const copy = new Connection(staged, "write");
    source = copy;
    const state = { ...readState(copy), generation: readState(target).generation + 1 };
    copy.write(() => writeState(copy, state), { durable: false });
    await copy.copyOver(join(folder, CATALOG_FILE));
    const confirm = (): void => {
      // A copy that finds the catalog busy ends without a word.
      requireGeneration(target, state.generation);
      writeState(target, { ...state, generation: state.generation + 1 });
    };
    target.write(confirm, { durable: true });
  } finally {
    source?.abandon();
    target.close();
  }
}
