// A script of changes, and what an index must hold after any part of it.

import type { Index, SchemaDefinition } from "@limn/limn";
import type { Random } from "../../support/random.ts";

export const SCHEMA = { body: "text", tag: "keyword", size: "number" } as const satisfies SchemaDefinition;

const WORDS = ["ash", "birch", "cedar", "elm", "fir", "oak", "pine", "yew"];

export type Note = { id: string; body: string; tag: string; size: number; extra?: string };

export type Step =
  | { do: "put"; note: Note }
  | { do: "delete"; id: string }
  | { do: "mark"; mark: number }
  | { do: "import"; notes: Note[]; threads: number }
  | { do: "commit" | "rollback" | "optimize" | "reopen" | "idle" };

export const commits = (step: Step) => ["commit", "import", "optimize", "reopen"].includes(step.do);

/** Text that does not compress. */
export function noise(random: Random, length: number): string {
  return Buffer.from(Uint8Array.from({ length }, () => random.int(0, 255)))
    .toString("base64")
    .slice(0, length);
}

/** `extra` is only stored. Over 16,384 characters it lies in pieces, and over a megabyte it is written before its commit. */
export function note(random: Random, id: string, extra = 0): Note {
  const words = random.list(1, 12, () => (random.chance(0.8) ? random.pick(WORDS) : `w${random.int(0, 9999)}`));
  const plain = { id, body: words.join(" "), tag: random.pick(WORDS), size: random.int(0, 999) };
  return extra > 0 ? { ...plain, extra: noise(random, extra) } : plain;
}

export function notes(random: Random, count: number, first = 0): Note[] {
  return Array.from({ length: count }, (_, index) => note(random, `n${first + index}`));
}

export class Ledger {
  #pending = new Map<string, Note>();
  #pendingMark: number | undefined;
  #committed = new Map<string, Note>();
  #mark: number | undefined;

  /** Where the last commit has come to. */
  get mark() {
    return this.#mark;
  }

  apply(...steps: Step[]): this {
    for (const step of steps) {
      for (const added of step.do === "put" ? [step.note] : step.do === "import" ? step.notes : []) {
        this.#pending.delete(added.id);
        this.#pending.set(added.id, added);
      }
      if (step.do === "delete") this.#pending.delete(step.id);
      if (step.do === "mark") this.#pendingMark = step.mark;
      if (step.do === "rollback") [this.#pending, this.#pendingMark] = [new Map(this.#committed), this.#mark];
      if (commits(step)) [this.#committed, this.#mark] = [new Map(this.#pending), this.#pendingMark];
    }
    return this;
  }

  copy(): Ledger {
    const copy = new Ledger();
    [copy.#pending, copy.#pendingMark] = [new Map(this.#pending), this.#pendingMark];
    [copy.#committed, copy.#mark] = [this.#committed, this.#mark];
    return copy;
  }

  /** As `contentsOf` gives it. */
  get contents(): Contents {
    const all = [...this.#committed.values()];
    const having = (word: string) => all.filter(({ body }) => body.split(" ").includes(word)).length;
    return { mark: this.#mark, notes: all, counts: WORDS.map(having) };
  }
}

export interface Contents {
  mark: unknown;
  notes: unknown[];
  counts: number[];
}

/** The last commit, read through the postings, the ids and the stored documents. */
export function contentsOf(index: Index): Contents {
  return {
    mark: index.getMetadata("mark"),
    notes: index.search({ type: "matchAll" }, { limit: 100_000 }).hits.map(({ doc }) => doc),
    counts: WORDS.map((word) => index.count(word)),
  };
}
