import { describeValue } from "@limn/base";
import type { FieldType } from "@limn/index";
import { looksLikeDate, looksLikeNumber, meansMissing, plainForm } from "../values.ts";
import { looseName } from "./names.ts";

/** No label, number or date is longer. */
const LONGEST_LABEL = 64;
const MOST_LABELS = 1000;
const PROSE_NAMES = /(title|name|body|text|content|description|summary|subject|headline|comment|message|notes?)$/;
const LABEL_NAMES = /^(tags?|labels?|categor(y|ies)|genres?|status|state|type|kind|lang(uage)?|country|colou?r)$/;
const DATE_NAMES = /dat(e|um)|day|time|when|born|due|start|end|(ed|_at|_on)$/;
/** Digits that name something and measure nothing. */
const CODE_NAMES = /(zip|zipcode|postcode|postalcode|phone|isbn|sku|version)$/;

type Kind = "number" | "date" | "boolean" | "digits" | "words";

/** What has been seen of the values under one name, from which their type follows. */
export class ColumnProfile {
  readonly name: string;
  readonly #hint: string;
  #isProse: boolean;
  #hasObjects = false;
  #hasLists = false;
  readonly #counts: Record<Kind, number> = { number: 0, date: 0, boolean: 0, digits: 0, words: 0 };
  readonly #labels = new Set<string>();
  #firstWords: { value: string; place: string } | undefined;

  /** `key` is the last step of a nested name, which says more about its values than the whole does. */
  constructor(name: string, key: string = name) {
    this.name = name;
    this.#hint = looseName(key);
    this.#isProse = /^(title|body)$/.test(this.#hint);
  }

  /** `isCell` says that the value comes from a table, where all is text. In JSON, quotes mean text. */
  add(value: unknown, isCell: boolean, place: () => string): void {
    if (typeof value === "string") {
      if (!this.#isProse) this.#addText(value, isCell, place);
    } else if (typeof value === "number") this.#counts.number++;
    else if (typeof value === "boolean") this.#counts.boolean++;
    else if (Array.isArray(value)) {
      this.#hasLists = true;
      for (const item of value) this.add(Array.isArray(item) ? {} : item, isCell, place);
    } else if (value !== null) this.#hasObjects = true;
  }

  #addText(value: string, isCell: boolean, place: () => string): void {
    if (value.length > LONGEST_LABEL) {
      this.#isProse = true;
      return;
    }
    const text = plainForm(value);
    if (meansMissing(text)) return;
    if (this.#labels.size <= MOST_LABELS) this.#labels.add(value);
    let kind: Kind = "words";
    if (looksLikeNumber(text)) kind = isCell ? "number" : "digits";
    else if (isCell && /^(true|false)$/i.test(text)) kind = "boolean";
    else if (looksLikeDate(text)) kind = "date";
    else this.#firstWords ??= { value, place: place() };
    this.#counts[kind]++;
    // Nothing that follows could make it anything but text.
    if (this.#counts.words > MOST_LABELS && this.#labels.size > MOST_LABELS && !this.#hasLists) this.#isProse = true;
  }

  get #total(): number {
    return Object.values(this.#counts).reduce((sum, count) => sum + count);
  }

  /** Undefined if the values cannot be indexed, or there are none. In doubt it is text, which a bare word finds. */
  get type(): FieldType | undefined {
    if (this.#hasObjects) return undefined;
    if (this.#isProse) return "text";
    const { number, date, boolean, digits } = this.#counts;
    const total = this.#total;
    const name = this.#hint;
    if (total === 0) return undefined;
    if (number + digits === total) {
      return number > 0 && !(CODE_NAMES.test(name) && this.#labels.size > 0) ? "number" : "keyword";
    }
    if (date === total) return "date";
    if (boolean === total) return "boolean";
    if (LABEL_NAMES.test(name)) return "keyword";
    if (PROSE_NAMES.test(name)) return "text";
    const labels = [...this.#labels];
    const areShort = labels.every((label) => label.split(" ").length <= 3);
    const repeat = labels.length <= MOST_LABELS && labels.length <= total / 2;
    return areShort && (repeat || this.#hasLists) ? "keyword" : "text";
  }

  /** Spreadsheets count days from 1900, which makes the years 1982 to 2036 the numbers 30000 to 49999. */
  #looksLikeSerialDates(): boolean {
    const labels = [...this.#labels];
    return DATE_NAMES.test(this.name) && labels.length > 0 && labels.every((label) => /^[34]\d{4}\b/.test(label));
  }

  /** Why the type may not be what the user expects. */
  get doubt(): string | undefined {
    const { name, type } = this;
    if (type === "number" && this.#looksLikeSerialDates()) {
      return `${name} may hold a spreadsheet's dates. To read them so, give --field ${name}:date.`;
    }
    if (type !== "text" && type !== "keyword") return undefined;
    const { number, date, digits } = this.#counts;
    const likely = date > number + digits ? "date" : "number";
    if (this.#firstWords && !this.#isProse && Math.max(date, number + digits) >= this.#total / 2) {
      const { value, place } = this.#firstWords;
      return `${name} is ${type} and no ${likely}, because ${place} has ${describeValue(value)}.`;
    }
    if (type === "keyword" && digits === this.#total && !CODE_NAMES.test(this.#hint)) {
      return `${name} holds numbers in quotes. To sort and compare them as numbers, give --field ${name}:number.`;
    }
    return undefined;
  }
}
