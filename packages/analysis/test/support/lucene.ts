import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Analyzer } from "../../src/index.ts";

const JARS = "/usr/share/java";

/** What Debian's Lucene makes of each text. `analyzer` is "standard" or "english". */
export function luceneTokens(analyzer: string, texts: readonly string[]): string[][] {
  const jars = readdirSync(JARS).filter((name) => /^lucene-(core|analyzers-common)-8/.test(name));
  const program = fileURLToPath(new URL("Tokens.java", import.meta.url));
  const encode = (text: string) => Buffer.from(text, "utf16le").swap16().toString("base64");
  const output = execFileSync("java", ["-cp", jars.map((name) => `${JARS}/${name}`).join(":"), program, analyzer], {
    input: texts.map((text) => `${encode(text)}\n`).join(""),
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const lines = output.split("\n").slice(0, -1);
  return lines.map((line) => line.split("\t").slice(0, -1));
}

/** Limn's tokens, in the same form. */
export function limnTokens(analyzer: Analyzer, text: string): string[] {
  return Array.from(
    analyzer.tokenStream(text),
    ({ term, position, start, end }) => `${position},${start},${end},${term}`,
  );
}
