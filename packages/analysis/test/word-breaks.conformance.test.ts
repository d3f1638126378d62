import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tokens } from "./support/samples.ts";

const read = (file: string) => readFileSync(`/usr/share/unicode/${file}`, "utf8");
const decode = (hex: string) =>
  String.fromCodePoint(...(hex.match(/\w+/g) ?? []).map((each) => Number.parseInt(each, 16)));
const words = (text: string) => tokens("standard", text).map(({ start, end }) => text.slice(start, end));

/** Judged by the classes that the test file names for a segment's characters. */
const IS_TOKEN = /\((ALetter|Hebrew_Letter|Numeric|Katakana|ExtPict)\)|\(RI\).*\(RI\)|SCISSORS|FITZPATRICK/;

test("tokens are the segments of WordBreakTest.txt that hold a word, a number or an emoji", () => {
  const lines = read("auxiliary/WordBreakTest.txt").match(/^÷.*/gm) ?? [];
  expect(lines.length).toBeGreaterThan(1800);
  for (const line of lines) {
    const [segments, notes] = line.split("#").map((half) => half.split("÷").slice(1, -1));
    const expected = segments.filter((_, index) => IS_TOKEN.test(notes[index])).map(decode);
    // WB3c lets a joiner tie an emoji to a letter. Lucene, which `standard` must equal, keeps words and emoji apart.
    const parted = expected.flatMap((segment) => segment.split(/(?<=^\p{L}\u200d)(?=\p{So})/u));
    expect(words(decode(segments.join(" ").replaceAll("×", ""))), line).toEqual(parted);
  }
});

test("every emoji sequence that Unicode recommends is one token", () => {
  const sequences = Array.from(read("emoji/emoji-test.txt").matchAll(/^([\w ]+); fully-qualified/gm), ([, hex]) =>
    decode(hex),
  );
  expect(sequences.length).toBeGreaterThan(3000);
  expect(sequences.filter((emoji) => words(`a ${emoji}, b`).join("|") !== `a|${emoji}|b`)).toEqual([]);
});
