import { checkIndex, type OpenOptions } from "@limn/limn";
import { expect } from "vitest";
import { expectTidy, openHandles, withIndex } from "../../support/health.ts";
import { type Contents, contentsOf } from "./script.ts";

export function expectOneOf(found: Contents, allowed: Contents[]): void {
  expect(found).toEqual(allowed.find(({ mark }) => mark === found.mark) ?? allowed[0]);
}

/** What must hold after any failure: the index passes its check, has one of these contents, takes writes, and tidies up. */
export async function expectRecovery(folder: string, allowed: Contents[], options: OpenOptions = {}): Promise<void> {
  expect(openHandles(folder), "handles left open").toEqual([]);
  expect((await checkIndex(folder)).problems).toEqual([]);
  withIndex(folder, options, (index) => {
    expectOneOf(contentsOf(index), allowed);
    index.put({ id: "probe", body: "probe" });
    index.commit();
    expect(index.search("probe").hits).toMatchObject([{ doc: { id: "probe" } }]);
    index.delete("probe");
  });
  expectTidy(folder);
}
