import { checkOptions, invalidArgument, LimnError, SIGNAL } from "@limn/base";
import { type CheckReport, checkFolder, joinFolders, type RepairReport, repairFolder } from "@limn/index";
import { folderPath, MAINTENANCE_RULES } from "./option-rules.ts";
import type { MaintenanceOptions } from "./types/limn-index.ts";

/** As `index.check()`, also for an index that is too damaged to open. It needs no analyzers and takes no lock. */
export async function checkIndex(folder: string, options: MaintenanceOptions = {}): Promise<CheckReport> {
  checkOptions("checkIndex", options, MAINTENANCE_RULES);
  return checkFolder(folderPath(folder), options);
}

/** Rebuilds damaged segments from the stored documents. It takes the writer's lock; readers may stay open. */
export async function repairIndex(folder: string, options: MaintenanceOptions = {}): Promise<RepairReport> {
  checkOptions("repairIndex", options, MAINTENANCE_RULES);
  return repairFolder(folderPath(folder), options);
}

/** Joins indexes into an empty or new folder, in their order. A later id replaces an earlier one. */
export async function mergeIndexes(
  target: string,
  folders: readonly string[],
  options: Omit<MaintenanceOptions, "directory"> & { signal?: AbortSignal } = {},
): Promise<{ documents: number }> {
  const { directory: _, ...rules } = MAINTENANCE_RULES;
  checkOptions("mergeIndexes", options, { ...rules, signal: SIGNAL });
  if (!Array.isArray(folders)) throw invalidArgument("The indexes to merge", "an array of folders", folders);
  if (folders.length === 0) throw new LimnError("INVALID_ARGUMENT", "There is no index to merge. Name at least one.");
  return { documents: await joinFolders(folderPath(target), folders.map(folderPath), options, options.signal) };
}
