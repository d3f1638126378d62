import { languageCode } from "@limn/analysis";
import { checkOptions } from "@limn/base";
import type { SchemaDefinition } from "@limn/index";
import { readerAccess, writerAccess } from "./access.ts";
import { LimnIndex } from "./limn-index.ts";
import { folderPath, OPEN_RULES } from "./option-rules.ts";
import type { IndexShape, SchemaFor } from "./types/documents.ts";
import type { Index, OpenOptions } from "./types/limn-index.ts";

/**
 * Opens the index in a folder or, given a schema, creates it. Unless it is `readonly`, no other writer can open the
 * index until `close`. To have documents typed as your own, name their type, as in `openIndex<Book>(folder)`.
 *
 * @example
 * const index = openIndex("books.limn", { schema: { title: "text", body: "text", year: "number" } });
 * index.put({ id: "a", title: "Foxes", body: "The quick brown fox", year: 2001 });
 * index.commit();
 * console.log(index.search("fox").total); // → 1
 * index.close();
 */
export function openIndex<const Shape extends IndexShape = SchemaDefinition>(
  folder: string,
  options: OpenOptions<SchemaFor<Shape>> = {},
): Index<Shape> {
  checkOptions("openIndex", options, OPEN_RULES);
  const path = folderPath(folder);
  const { schema, language, readonly, ...settings } = options;
  const wanted = { schema, language: language === undefined ? undefined : languageCode("The language", language) };
  const access = (readonly ? readerAccess : writerAccess)(path, wanted, settings);
  // The shape only narrows the types of documents; every index has the same methods.
  return new LimnIndex(path, settings, access) as Index as unknown as Index<Shape>;
}
