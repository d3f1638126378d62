import type { Random } from "../../../test/support/random.ts";

/** A regexp, and its meaning written as directly as possible. */
export interface Sample {
  readonly pattern: string;
  matches(text: readonly string[]): boolean;
}

export const LETTERS = ["0", "1", "a", "b", "😀"];

/** Every string over `LETTERS` up to a length, as lists of characters. */
export function allStrings(length: number): string[][] {
  return length === 0
    ? [[]]
    : [[], ...allStrings(length - 1).flatMap((rest) => LETTERS.map((first) => [first, ...rest]))];
}

const oneOf = (pattern: string, letters: string): Sample => ({
  pattern,
  matches: (text) => text.length === 1 && letters.includes(text[0]),
});

const ATOMS: Sample[] = [
  ...LETTERS.map((letter) => oneOf(letter, letter)),
  oneOf(".", LETTERS.join("")),
  oneOf("[a-b1]", "ab1"),
  oneOf("[^a😀]", "01b"),
  oneOf("\\d", "01"),
  oneOf("\\W", "😀"),
  { pattern: "@", matches: () => true },
  { pattern: "#", matches: () => false },
  { pattern: "()", matches: (text) => text.length === 0 },
  { pattern: '"ab"', matches: (text) => text.join("") === "ab" },
  { pattern: "<1-10>", matches: (text) => /^0*10?$/.test(text.join("")) },
  { pattern: "<01-10>", matches: (text) => /^(01|10)$/.test(text.join("")) },
];

function someSplit(text: readonly string[], from: number, head: Sample["matches"], tail: Sample["matches"]): boolean {
  for (let at = from; at <= text.length; at++) if (head(text.slice(0, at)) && tail(text.slice(at))) return true;
  return false;
}

function repeats(body: Sample, min: number, max: number, text: readonly string[]): boolean {
  if (text.length === 0) return min <= 0 || body.matches([]);
  return max > 0 && someSplit(text, 1, body.matches, (rest) => repeats(body, min - 1, max - 1, rest));
}

const COUNTS = {
  "?": [0, 1],
  "*": [0, Infinity],
  "+": [1, Infinity],
  "{2}": [2, 2],
  "{2,}": [2, Infinity],
  "{1,3}": [1, 3],
};

export function randomRegexp(random: Random, depth: number): Sample {
  if (depth === 0 || random.chance(0.15)) return random.pick(ATOMS);
  const [a, b] = [randomRegexp(random, depth - 1), randomRegexp(random, depth - 1)];
  const [suffix, [min, max]] = random.pick(Object.entries(COUNTS));
  const sequence: Sample = {
    pattern: `(${a.pattern}${b.pattern})`,
    matches: (t) => someSplit(t, 0, a.matches, b.matches),
  };
  const repeat: Sample = { pattern: `(${a.pattern}${suffix})`, matches: (text) => repeats(a, min, max, text) };
  return random.pick<Sample>([
    sequence,
    sequence,
    repeat,
    repeat,
    { pattern: `(${a.pattern}|${b.pattern})`, matches: (text) => a.matches(text) || b.matches(text) },
    { pattern: `(${a.pattern}&${b.pattern})`, matches: (text) => a.matches(text) && b.matches(text) },
    { pattern: `(~${a.pattern})`, matches: (text) => !a.matches(text) },
  ]);
}
