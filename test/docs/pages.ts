import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

const FENCED = /^( *)```(.*)\n([\s\S]*?)^\1```$/gm;

export function manualPages() {
  const markdownIn = (folder: string) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => name.endsWith(".md"))
      .map((name) => join(folder, name));
  return [".", "docs", "examples"].flatMap(markdownIn);
}

export function codeBlocks(markdown: string) {
  return Array.from(markdown.matchAll(FENCED), ([, indent, language, code]) => ({
    language,
    code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
  }));
}

function anchors(path: string) {
  const headings = readFileSync(path, "utf8")
    .replace(FENCED, "")
    .matchAll(/^#+ (.*)/gm);
  return Array.from(headings, ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The page's links to files or headings that do not exist. Links to other sites are not followed. */
export function brokenLinks(path: string) {
  const prose = readFileSync(path, "utf8")
    .replace(FENCED, "")
    .replace(/`[^`\n]*`/g, "");
  const links = Array.from(prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g), ([, link]) => link);
  return links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor !== undefined && !anchors(target).includes(anchor));
  });
}
