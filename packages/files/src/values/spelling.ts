/**
 * The value of a text under each of two conventions: day or month first, decimal point or comma. It is undefined
 * where the text breaks the convention, and the same under both where the convention makes no difference.
 */
export type Readings<Convention extends string, Value> = Readonly<Record<Convention, Value | undefined>>;

const MISSING =
  /^(|-+|[–—?]|n\/?a|n\.a\.|nan|nat|[-+]?inf(inity)?|null|none|nil|\\N|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!))$/i;

/** What people, spreadsheets and databases write where a number, date or boolean has no value. */
export function meansMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Gives full-width digits and the many kinds of space their plain forms. */
export function plainForm(text: string): string {
  return (/[^ -~]/.test(text) ? text.normalize("NFKC") : text).trim();
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(true|t|yes|y|1|on|wahr|vrai|verdadero|vero|waar)$/i.test(text)) return true;
  return /^(false|f|no|n|0|off|falsch|faux|falso|onwaar)$/i.test(text) ? false : undefined;
}
