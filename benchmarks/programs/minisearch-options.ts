import type { Options } from "minisearch";
import type { Doc } from "../corpus/sources.ts";

export const INDEX_FILE = "index.json";

/** It stores no text, which only a page would need. */
export const OPTIONS: Options<Doc> = { fields: ["title", "body"], searchOptions: { fields: ["body"] } };
