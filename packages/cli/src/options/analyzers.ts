import { pathToFileURL } from "node:url";
import type { CustomAnalyzers } from "@limn/analysis";
import { LimnError, messageOf } from "@limn/base";

const REMEDY = "--analyzers takes a module whose default export is an object of analyzers by name.";

export async function importAnalyzers(path: string): Promise<CustomAnalyzers> {
  const module: { default?: unknown } = await import(pathToFileURL(path).href).catch((cause: unknown) => {
    const isMissing = (cause as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND";
    const problem = isMissing ? messageOf(cause).replace(/ imported from .*/s, "") : messageOf(cause);
    throw new LimnError("INVALID_ARGUMENT", `Cannot load ${path}: ${problem}. ${REMEDY}`, { cause });
  });
  if (typeof module.default === "object" && module.default !== null) return module.default as CustomAnalyzers;
  throw new LimnError("INVALID_ARGUMENT", `${path} exports no analyzers. ${REMEDY}`);
}
