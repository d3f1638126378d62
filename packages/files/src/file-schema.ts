import type { FieldType, SchemaDefinition } from "@limn/index";

/**
 * The fields of a file's document. Add your own beside them, or leave out those that you do not need.
 *
 * @example
 * const index = openIndex("papers.limn", { schema: fileSchema, language: "en" });
 * index.close();
 */
export const fileSchema = {
  /** From the document's properties or its first heading, or else the name of the file. */
  title: { type: "text", boost: 2 },
  headings: "text",
  /** For a PDF it is an array of pages, so that the `item` of a snippet is its page, from 0. */
  body: "text",
  /** Relative to the folder. It has a language of its own, so that it is found by its words in any index. */
  path: { type: "text", language: "any" },
  /** The extension in lower case, such as `pdf`, `docx` or `md`. */
  type: "keyword",
  tags: "keyword",
  /** The date of a message or of front matter, or else when the file's content last changed. */
  modified: "date",
  /** In bytes. */
  size: "number",
} as const satisfies SchemaDefinition;

/** Whether a field of this type can take what a file gives under `name`. Tables may have used the name for another thing. */
export function takesFileField(name: keyof typeof fileSchema, type: FieldType | undefined): boolean {
  const field = fileSchema[name];
  const wanted = typeof field === "string" ? field : field.type;
  const isWords = (some: FieldType | undefined): boolean => some === "text" || some === "keyword";
  return type === wanted || (isWords(type) && isWords(wanted));
}
