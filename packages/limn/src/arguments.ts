import { resolve } from "node:path";
import { invalidArgument } from "@limn/base";

/** Absolute, so that an open index does not mind a change of the working directory. */
export function folderPath(folder: unknown): string {
  if (typeof folder === "string" && folder !== "" && !folder.includes("\0")) return resolve(folder);
  throw invalidArgument("The folder of an index", "a path", folder);
}
