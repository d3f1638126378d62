import { frontMatterOf, renderHtml, renderMarkdown } from "@limn/analysis";
import { lazy } from "@limn/base";
import { isFields } from "../readers/types.ts";
import { readDate } from "../values.ts";
import { type Extracted, keywordsOf, oneLine } from "./extracted.ts";

/** What generators of sites and programs for notes call the date of a page, the latest kind first. */
const DATE_KEYS = ["modified", "updated", "lastmod", "last_modified_at", "date", "created"];

const yaml = lazy(() => import("yaml"));

/** A web page or a Markdown file, as its reader sees it. */
export async function readMarkedUp(source: string, format: "html" | "markdown"): Promise<Extracted> {
  const { text: body, headings, title } = format === "html" ? renderHtml(source) : renderMarkdown(source);
  if (format === "html") return { title, headings, body };
  const matter = frontMatterOf(source);
  if (!matter) return { headings, body };
  const settings = await settingsOf(matter);
  const textsOf = (key: string): string[] => [settings.get(key)].flat().filter((value) => typeof value === "string");
  const tags = ["tags", "tag", "keywords", "categories"].flatMap(textsOf).flatMap(keywordsOf);
  // A date that reads two ways is left to the file's own time.
  const dates = DATE_KEYS.flatMap(textsOf).map((text) => readDate(text.trim()));
  const date = dates.map(({ dmy, mdy }) => (dmy && mdy && dmy !== mdy ? undefined : (dmy ?? mdy))).find(Boolean);
  return {
    title: oneLine(textsOf("title")[0] ?? "") || undefined,
    headings,
    body,
    tags: tags.flatMap((tag) => (tag.startsWith("#") ? tag.slice(1).split(" #") : tag)),
    modified: date,
  };
}

/** The front matter by its keys in lower case. Every value is text, so that the title `1.10` keeps its zero. */
async function settingsOf(matter: { text: string; isToml: boolean }): Promise<Map<string, unknown>> {
  const { parseDocument } = await yaml();
  const parse = (text: string): [string, unknown][] | undefined => {
    const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" });
    // An alias may lead nowhere, or multiply what it names, and no title or tag needs one.
    const value: unknown = document.errors.length > 0 || /[\s[,]\*\w/.test(text) ? undefined : document.toJS();
    return isFields(value) ? Object.entries(value) : undefined;
  };
  // TOML's strings, dates and lists read the same in YAML. Its tables hold no settings of the page itself.
  const text = matter.isToml ? matter.text.split(/^\[/m)[0].replace(/^([\w-]+) *= */gm, "$1: ") : matter.text;
  // People write `title: Foxes: a study`, which is no YAML, and must not cost them the other keys.
  const leniently = (entry: string): [string, unknown][] => {
    const [, key, value] = /^([\w-]+): *(.*)/.exec(entry) ?? [];
    return parse(entry) ?? (key ? [[key, value]] : []);
  };
  const entries = parse(text) ?? text.split(/\n(?=\w)/).flatMap(leniently);
  return new Map(entries.map(([key, value]) => [key.toLowerCase(), value]));
}
