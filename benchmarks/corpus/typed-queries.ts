// What people type into a search box. Someone has one document in mind, and types something to get it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installed } from "../paths.ts";
import { random } from "./queries.ts";
import type { Doc } from "./sources.ts";

export interface TypedQuery {
  kind: string;
  query: string;
  /** It succeeds if the first hit is one of these. */
  right: string[];
}

export interface Site {
  docs: Doc[];
  /** The text that authors gave to links, in paragraphs, to other pages. */
  links: Omit<TypedQuery, "kind">[];
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };

function visible(html: string): string {
  return html
    .replace(/<a class="headerlink".*?<\/a>|<script.*?<\/script>/gs, "")
    .replace(/<\/?(?:span|code|a|em|strong|cite)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);|&(\w+);/g, (_, code, name) => (code ? String.fromCodePoint(code) : (ENTITIES[name] ?? " ")))
    .replace(/\s*\n\s*/g, "\n")
    .trim();
}

/** The pages of the Linux kernel's manual, as Sphinx made them. */
function manual(): Site {
  const root = installed("/usr/share/doc/linux-doc-6.1/html", "linux-doc-6.1");
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter(
    (file) => file.endsWith(".html") && !/^(genindex|search|py-modindex|contents|translations)/.test(file),
  );
  const docs: Doc[] = [];
  const targets = new Map<string, Set<string>>();
  for (const id of files.sort()) {
    const page = readFileSync(join(root, id), "utf8");
    const main = page.match(/role="main"[^>]*>(.*?)(?:<footer|<div class="sphinxsidebar")/s)?.[1] ?? "";
    const title = visible(main.match(/<h1>(.*?)<\/h1>/s)?.[1] ?? "");
    if (title) docs.push({ id, title, body: visible(main.replace(/<h1>.*?<\/h1>/s, "")) });
    for (const [paragraph] of main.matchAll(/<p>.*?<\/p>/gs)) {
      const anchors = paragraph.matchAll(/<a class="reference internal" href="([^"#]+)[^>]*>(.*?)<\/a>/gs);
      for (const [, target, text] of anchors) {
        const query = visible(text).replace(/\(\)$/, "");
        targets.set(query, new Set(targets.get(query)).add(join(dirname(id), target)));
      }
    }
  }
  const links = [...targets].filter(([query, ids]) => ids.size === 1 && /\w{4}/.test(query));
  return { docs, links: links.map(([query, ids]) => ({ query, right: [...ids] })) };
}

/** The names and one-line descriptions of the Debian packages that apt knows. */
function packages(): Site {
  const list = execFileSync("apt-cache", ["dumpavail"], { encoding: "utf8", maxBuffer: 2 ** 30 });
  const entries = [...list.matchAll(/^Package: (.*)$[\s\S]*?^Description(?:-en)?: (.*)$/gm)];
  if (entries.length === 0) throw new Error("apt knows no packages. Run: apt-get update");
  const byName = new Map(entries.map(([, name, body]) => [name, { id: name, title: name, body }]));
  return { docs: [...byName.values()], links: [] };
}

export const SITES: Readonly<Record<string, () => Site>> = { manual, packages };

function wordsOf(text: string): string[] {
  const spaced = text.replace(/(?<=[a-z])(?=[A-Z])/g, " ");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

const flatten = (text: string): string => ` ${wordsOf(text).join(" ")} `;
const unfinished = (text: string): string | undefined => text.match(/^(.*?[a-z]{4})[a-z]{2,}$/)?.[1];

type Drawn = readonly [query: string | undefined, right: string[]] | undefined;

/** Up to `perKind` queries of each kind, each with one to three right answers. */
export function drawTypedQueries({ docs, links }: Site, seed: number, perKind: number): TypedQuery[] {
  const next = random(seed);
  const below = (count: number): number => Math.floor(next() * count);
  const pick = <Item>(list: readonly Item[] | null): Item | undefined => (list ?? [])[below(list?.length ?? 0)];
  const flat = docs.map(({ id, title, body }) => ({
    id,
    title: flatten(title),
    all: `${flatten(title)}|${flatten(body)}`,
  }));
  const vocabulary = new Set(flat.flatMap(({ all }) => [...new Set(all.split(" "))]));
  const where = (holds: (doc: (typeof flat)[number]) => boolean): string[] => flat.filter(holds).map(({ id }) => id);
  const titled = (title: string, wanted: string = flatten(title)): string[] => where((doc) => doc.title === wanted);
  const holding = (text: string): string[] => where(({ all }) => all.includes(` ${text}`));
  const run = ({ body }: Doc): string | undefined =>
    pick(body.toLowerCase().match(/(?<!\S)[a-z]{2,}(?: [a-z]{2,}){3}(?!\S)/g));

  /** One slip, after the first letter of a word of five or more, that makes no word of the corpus. */
  function slip(text: string): string | undefined {
    const found = pick([...text.matchAll(/(?<![a-z\d])[a-z]{5,}(?![a-z\d])/g)]);
    if (!found) return undefined;
    const [word] = found;
    const at = 1 + below(word.length - 2);
    const letter = String.fromCharCode(97 + below(26));
    const rest = word.slice(at + 1);
    const wrong =
      word.slice(0, at) + pick([rest, word[at] + word.slice(at), letter + rest, rest[0] + word[at] + rest.slice(1)]);
    return vocabulary.has(wrong)
      ? undefined
      : text.slice(0, found.index) + wrong + text.slice(found.index + word.length);
  }

  const kinds: Record<string, (doc: Doc) => Drawn> = {
    title: ({ title }) => [title.toLowerCase(), titled(title)],
    "title, unfinished"({ title }): Drawn {
      const query = unfinished(title.toLowerCase());
      const start = flatten(query ?? "").trimEnd();
      return query ? [query, where((doc) => doc.title.startsWith(start))] : undefined;
    },
    "title, mistyped": ({ title }) => [slip(title.toLowerCase()), titled(title)],
    wording(doc): Drawn {
      const text = run(doc);
      return text ? [text, holding(`${text} `)] : undefined;
    },
    "wording, mistyped and unfinished"(doc): Drawn {
      const text = unfinished(run(doc) ?? "");
      return text ? [slip(text), holding(text)] : undefined;
    },
    "scattered words"({ title, body }): Drawn {
      const chosen = [title, body, body].map((text) => pick(text.toLowerCase().match(/(?<!\S)[a-z]{4,}(?!\S)/g)));
      if (!chosen.every(Boolean) || new Set(chosen).size < 3) return undefined;
      return [chosen.join(" "), where(({ all }) => chosen.every((word) => all.includes(` ${word} `)))];
    },
    "parts of a name"({ body }): Drawn {
      const parts = wordsOf(pick(body.match(/\b[A-Za-z]{3,}(?:[._][A-Za-z]{3,}|[A-Z][a-z]{2,})+\b/g)) ?? "");
      return parts.length > 1 ? [parts.join(" "), holding(`${parts.join(" ")} `)] : undefined;
    },
    link(): Drawn {
      const link = pick(links);
      return link && [link.query, link.right];
    },
  };
  return Object.entries(kinds).flatMap(([kind, draw]) => {
    const rows = new Map<string, TypedQuery>();
    for (let tries = 0; rows.size < perKind && tries < perKind * 200; tries++) {
      const [query, right = []] = draw(pick(docs) as Doc) ?? [];
      if (query && right.length >= 1 && right.length <= 3) rows.set(query, { kind, query, right });
    }
    return [...rows.values()];
  });
}

/** Every beginning of `count` texts: titles, and runs of two to four words of the bodies. */
export function drawKeystrokes(docs: readonly Doc[], seed: number, count: number): string[] {
  const next = random(seed);
  const texts: string[] = [];
  while (texts.length < count) {
    const { title, body } = docs[Math.floor(next() * docs.length)];
    const words = body.toLowerCase().match(/[a-z]+/g) ?? [];
    const length = 1 + (texts.length % 4);
    const start = Math.floor(next() * (words.length - length));
    if (start >= 0) texts.push(length === 1 ? title.toLowerCase() : words.slice(start, start + length).join(" "));
  }
  return texts.flatMap((text) => Array.from(text, (_, at) => text.slice(0, at + 1)));
}
