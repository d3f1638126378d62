import { messageOf } from "@limn/base";
import { type ParsedTokenInfo, Tokenizer, TokenParser, TokenType } from "@streamparser/json";
import { entryOf, isFiller, type LineState, losesDigits, nullForNonFinite, safeCut } from "./json-syntax.ts";
import { CHUNK_BYTES } from "./streams.ts";
import { BrokenFile, type Entry, type EntryBatches, type Fields, isFields, type Note, type Text } from "./types.ts";

/** Keys under which APIs return their lists. */
const LIST_KEYS = /^(data|items|results|records|rows|documents|docs|entries|hits|value)$/i;

/** Reads an array of records item by item, or objects that follow one another, or one object around a list. */
export async function* readJson(text: Text, isArray: boolean, note: Note): EntryBatches {
  const reader = new JsonReader(isArray);
  try {
    for await (const piece of text) {
      reader.write(piece);
      // An object that may turn out to be the only one is kept for `unwrap`.
      if (isArray || reader.count > 1) yield reader.take();
    }
    reader.end();
  } catch (error) {
    yield reader.take();
    throw error;
  }
  const entries = reader.take();
  const only = !isArray && reader.count === 1 ? entries[0].fields : undefined;
  const key = only && listKey(only);
  if (!only || key === undefined) return yield entries;
  note(`the records were taken from the list "${key}".`);
  yield (only[key] as Fields[]).map((fields, index) => entryOf(fields, reader.lineOf(fields), index + 1));
}

/** The key of the records in an object that is a mere wrapper, as `{ "count": 2, "products": [...] }` is. */
function listKey(fields: Fields): string | undefined {
  const isList = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isFields);
  const lists = Object.keys(fields).filter((key) => isList(fields[key]));
  if (lists.length !== 1 || Object.hasOwn(fields, "id")) return undefined;
  const hasProse = Object.values(fields).some((value) => typeof value === "string" && value.includes(" "));
  return LIST_KEYS.test(lists[0]) || !hasProse ? lists[0] : undefined;
}

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(literal: string): number {
    // The parser passes on whatever it is given, so a long integer can stay text.
    return (losesDigits(literal) ? literal : Number(literal)) as number;
  }
}

/** Feeds the parser line by line, since it knows nothing of lines itself. */
class JsonReader {
  count = 0;
  readonly #tokenizer = new ExactTokenizer();
  readonly #parser: TokenParser;
  readonly #lines = new WeakMap<object, number>();
  /** The lines of the brackets that are open. */
  readonly #open: number[] = [];
  #entries: Entry[] = [];
  #line = 1;
  #valueLine = 1;
  #unfinished = "";
  /** Set while a long line is being fed in parts. */
  #midLine: LineState | undefined;
  #comma: ParsedTokenInfo | undefined;

  constructor(isArray: boolean) {
    this.#parser = new TokenParser({ separator: "", ...(isArray && { paths: ["$.*"], keepStack: false }) });
    this.#tokenizer.onToken = (token): void => this.#onToken(token);
    this.#parser.onValue = ({ value, stack }): void => {
      if (isArray || stack.length === 0) {
        this.count++;
        this.#entries.push(entryOf(value, this.#valueLine, isArray ? this.count : undefined));
      } else if (stack.length === 2 && isFields(value)) this.#lines.set(value, this.#valueLine);
    };
  }

  write(piece: string): void {
    const lines = (this.#unfinished + piece).split("\n");
    this.#unfinished = lines.pop() as string;
    for (const line of lines) {
      this.#finishLine(line);
      this.#line++;
    }
    if (this.#unfinished.length < CHUNK_BYTES || (!this.#midLine && isFiller(this.#unfinished))) return;
    const cut = safeCut(this.#unfinished);
    this.#midLine ??= { inString: false };
    this.#feed(nullForNonFinite(this.#unfinished.slice(0, cut), this.#midLine));
    this.#unfinished = this.#unfinished.slice(cut);
  }

  end(): void {
    this.#finishLine(this.#unfinished);
    if (this.#open.length === 0) return;
    throw new BrokenFile("the file ends before this bracket is closed.", { line: this.#open.at(-1) });
  }

  take(): Entry[] {
    return this.#entries.splice(0);
  }

  /** For an item of a list directly inside the outermost object. */
  lineOf(fields: Fields): number {
    return this.#lines.get(fields) ?? 1;
  }

  #finishLine(line: string): void {
    if (this.#midLine || !isFiller(line)) this.#feed(`${nullForNonFinite(line, this.#midLine)}\n`);
    this.#midLine = undefined;
  }

  #feed(text: string): void {
    try {
      this.#tokenizer.write(text);
    } catch (error) {
      const cause = messageOf(error).replace(/ (at (chunk )?position|in state) .*/s, "");
      throw new BrokenFile(`not valid JSON: ${cause}.`, { line: this.#line });
    }
  }

  #onToken(info: ParsedTokenInfo): void {
    const { token } = info;
    const closes = token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET;
    // A comma waits for the next token, so that one after the last item can be dropped.
    if (this.#comma && !closes && this.#open.length > 0) this.#parser.write(this.#comma);
    this.#comma = token === TokenType.COMMA ? info : undefined;
    if (this.#comma) return;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) this.#open.push(this.#line);
    this.#valueLine = (closes && this.#open.pop()) || this.#line;
    this.#parser.write(info);
  }
}
