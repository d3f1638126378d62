import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describeMachine } from "./machine.ts";
import { measure } from "./measure.ts";
import { type Options, parseOptions } from "./options.ts";
import { CACHE } from "./paths.ts";
import { compilePrograms } from "./processes.ts";
import { drawChart } from "./report/chart.ts";
import { renderMarkdown } from "./report/markdown.ts";
import type { Results } from "./results.ts";

const DIFFERENCES_SHOWN = 20;

function report(results: Results, { out }: Options): void {
  const markdown = renderMarkdown(results);
  const path = join(CACHE, out);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${path}.json`, `${JSON.stringify(results, null, 2)}\n`);
  writeFileSync(`${path}.md`, markdown);
  process.stdout.write(`\n${markdown}`);
  process.stderr.write(`\nWrote ${relative(".", path)}.json and .md\n`);
}

/** A missed target is a result. Different hits are a failure, since the times then compare different work. */
function requireSameHits({ corpora }: Results): void {
  const differences = corpora.flatMap(({ name, agreement, kernels = [] }) =>
    [agreement, ...kernels].flatMap((check) => check?.differences ?? []).map((text) => `${name}: ${text}`),
  );
  if (differences.length === 0) return;
  throw new Error([`${differences.length} answers differ:`, ...differences.slice(0, DIFFERENCES_SHOWN)].join("\n  "));
}

async function main(options: Options): Promise<void> {
  let results: Results;
  if (options.from) {
    results = JSON.parse(readFileSync(options.from, "utf8"));
    report(results, options);
  } else {
    await compilePrograms(options);
    results = { machine: describeMachine(options), options, corpora: [] };
    try {
      measure(options, results);
    } finally {
      if (results.corpora.length > 0 || results.cliffs) report(results, options);
    }
  }
  requireSameHits(results);
  if (options.chart) writeFileSync(options.chart, drawChart(results));
}

main(parseOptions()).catch((error: Error) => {
  process.stderr.write(`\n${error.message}\n`);
  process.exitCode = 1;
});
