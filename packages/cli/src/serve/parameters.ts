import { LimnError } from "@limn/limn";

/** Reads a query string strictly, so that a misspelt filter is an error and not a wider search. */
export class Parameters {
  readonly #parameters: URLSearchParams;
  readonly #unread: Set<string>;

  constructor(parameters: URLSearchParams) {
    this.#parameters = parameters;
    this.#unread = new Set(parameters.keys());
  }

  /** Every value of a parameter that may be repeated; undefined if there is none. */
  list(name: string): string[] | undefined {
    return this.#unread.delete(name) ? this.#parameters.getAll(name) : undefined;
  }

  text(name: string): string | undefined {
    const values = this.list(name);
    if (values && values.length > 1) throw invalid(`"${name}" is given ${values.length} times. Give it once.`);
    return values?.[0];
  }

  required(name: string): string {
    const value = this.text(name);
    if (value === undefined) throw invalid(`"${name}" is missing. Add it to the query string.`);
    return value;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name) as Choice | undefined;
    if (value === undefined || choices.includes(value)) return value;
    throw invalid(`"${name}" must be ${choices.join(" or ")}, not "${value}".`);
  }

  flag(name: string): boolean {
    return this.choice(name, ["true", "false"]) === "true";
  }

  integer(name: string, max: number): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value) && Number(value) <= max) return Number(value);
    throw invalid(`"${name}" must be a whole number from 0 to ${max}, not "${value}".`);
  }

  /** The parameters whose names start with `prefix`, as the rest of the name and the value. */
  prefixed(prefix: string): [string, string][] {
    const found = [...this.#parameters].filter(([name]) => name.startsWith(prefix));
    for (const [name] of found) this.#unread.delete(name);
    return found.map(([name, value]) => [name.slice(prefix.length), value]);
  }

  refuseUnread(): void {
    for (const name of this.#unread) throw invalid(`This route has no parameter "${name}". Check its spelling.`);
  }
}

function invalid(message: string): LimnError {
  return new LimnError("INVALID_ARGUMENT", message);
}
