import { cpSync } from "node:fs";
import { join } from "node:path";
import { type Index, type OpenOptions, openIndex, type SchemaDefinition } from "@limn/limn";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { refusalOf } from "../../../test/support/refusal.ts";

export const FIXTURES = join(import.meta.dirname, "fixtures");

/** A committed index is never opened where it lies. */
export function copyOfFixture(name: string): string {
  const folder = scratchFolder();
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

/** An index that is closed when the test ends. */
export function opened(folder: string, options?: OpenOptions): Index {
  const index = openIndex(folder, options);
  onTestFinished(() => index.close());
  return index;
}

/** A new index with the documents committed. One without an id gets its place in the list. */
export function indexOf(schema: SchemaDefinition, documents: object[] = [], options?: OpenOptions): Index {
  const index = opened(scratchFolder(), { schema, ...options });
  for (const [at, document] of documents.entries()) index.put({ id: String(at), ...document });
  index.commit();
  return index;
}

export const idsOf = ({ hits }: { hits: { id: string }[] }) => hits.map(({ id }) => id).join(" ");

/** `CODE: message` of the LimnError that `act` must throw. */
export function refusal(act: () => unknown): string {
  const refused = refusalOf(act);
  if (refused === undefined) throw new Error("Nothing was refused.");
  return refused;
}
