// The three pieces of syntax in a search box: "exact words", -word and field:value. All else is plain text.

/** A stretch of the text, less the marks around it. */
export interface Clause {
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
  readonly isExcluded: boolean;
  readonly field: string | undefined;
}

/** Longer text was pasted, and its quotes and dashes belong to its writer. */
const LONGEST_TYPED_TEXT = 300;

/** A minus excludes unless it starts a flag such as `--force`, or a number. */
const CLAUSE =
  /(?<minus>-(?![-\d\s]))?(?:(?<field>[^\s"“”„«»:]+):(?=\S))?(?:["“”„«](?<quoted>[^"“”„«»]*)["“”»]|(?<bare>\S+))/dgu;

/** Neighbouring plain words make one clause. A quote that is not closed is plain text, as it is while one types. */
export function clausesOf(text: string, isField: (name: string) => boolean): Clause[] {
  const plain = (start: number, end: number): Clause => ({
    start,
    end,
    isQuoted: false,
    isExcluded: false,
    field: undefined,
  });
  if (text.length > LONGEST_TYPED_TEXT || !/["“”„«:]|(?<!\S)-/.test(text)) return [plain(0, text.length)];

  const clauses: Clause[] = [];
  const add = (clause: Clause): void => {
    const last = clauses.at(-1);
    if (last && isPlain(last) && isPlain(clause)) clauses[clauses.length - 1] = plain(last.start, clause.end);
    else clauses.push(clause);
  };
  for (const found of text.matchAll(CLAUSE)) {
    const { minus, field, quoted } = found.groups as Record<string, string | undefined>;
    const places = found.indices?.groups as Record<string, [number, number]>;
    const isExcluded = minus !== undefined;
    const end = found.index + found[0].length;
    if (field !== undefined && !isField(field)) {
      add({ ...plain(places.field[0], end), isExcluded });
      continue;
    }
    const value = places.quoted ?? places.bare;
    add({ start: value[0], end: value[1], isQuoted: quoted !== undefined, isExcluded, field });
  }
  return clauses;
}

export function isPlain({ isQuoted, isExcluded, field }: Clause): boolean {
  return !isQuoted && !isExcluded && field === undefined;
}
