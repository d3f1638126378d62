import { KINDS, QUERY_KINDS } from "../corpus/queries.ts";
import { TYPED_SEARCHES } from "../corpus/typed.ts";
import { ENGINES } from "../options.ts";
import type { CorpusResults, Latency, Results } from "../results.ts";
import { geometricMean, ratio } from "../statistics.ts";
import { corpusLabel, ENGINE_NAMES, figure, megabytes, section, table } from "./format.ts";
import * as measures from "./measures.ts";
import { targetTables } from "./targets.ts";

const RIVALS = ENGINES.filter((engine) => engine !== "limn");

const COSTS = [
  measures.BUILD,
  measures.DISK,
  measures.BUILD_MEMORY,
  measures.SEARCH_MEMORY,
  measures.UNTIMED_MEMORY,
  measures.OPEN,
  measures.OPEN_PROCESS,
  measures.COMMIT,
  measures.COMMIT_P99,
];

/** A column for each engine, then Limn's ratio to each rival. */
function comparison(title: string, rows: readonly measures.Measure[], { engines }: CorpusResults): string {
  const names = ENGINES.map((engine) => ENGINE_NAMES[engine]);
  return table(
    [title, ...names, ...RIVALS.map((rival) => `Limn / ${ENGINE_NAMES[rival]}`)],
    rows.map(({ name, unit, of }) => [
      title.endsWith(unit) ? name : `${name}, ${unit}`,
      ...ENGINES.map((engine) => of(engines[engine])),
      ...RIVALS.map((rival) => ratio(of(engines.limn), of(engines[rival]))),
    ]),
  );
}

function latencyTable(title: string, which: keyof Latency, corpus: CorpusResults): string {
  const rows = (names: readonly string[]): measures.Measure[] => names.map((name) => measures.latency(name, which));
  const all = [...rows(QUERY_KINDS), measures.allKinds(which), ...rows(["page", ...TYPED_SEARCHES])];
  return comparison(`${title}, µs`, all, corpus);
}

function notes({ engines, agreement, eventLoop }: CorpusResults): string {
  const lines: string[] = [];
  const limn = engines.limn?.build;
  if (limn?.parts) {
    const parts = Object.entries(limn.parts).map(([part, bytes]) => {
      return `${part.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)} ${figure(bytes / 1e6)}`;
    });
    lines.push(
      `Limn's index has ${limn.segments} segment${limn.segments === 1 ? "" : "s"}. In MB: ${parts.join(", ")}.`,
    );
  }
  for (const engine of ENGINES) {
    const build = engines[engine]?.build;
    if (build?.note) lines.push(`${ENGINE_NAMES[engine]}'s build is the fastest of these. With ${build.note}.`);
    if (build?.reused) lines.push(`${ENGINE_NAMES[engine]}'s build figures come from an earlier run.`);
  }
  const highlighters = Object.entries(engines.lucene?.query?.latency ?? {}).flatMap(([name, latency]) =>
    name.startsWith("page:") && latency ? [`${name.slice("page:".length)} ${figure(latency.mean)}`] : [],
  );
  if (highlighters.length > 0) lines.push(`Lucene's page is the fastest of these, in µs: ${highlighters.join(", ")}.`);
  if (agreement) {
    const { queries, differences, swapped, totalsOnly } = agreement;
    const agreed = `${figure(queries - differences.length)} of ${figure(queries)} queries`;
    lines.push(
      `Limn and Lucene agree on ${differences.length > 0 ? `**only ${agreed}**` : agreed}. Of those, ${swapped} swap ` +
        `hits of equal score, and ${figure(totalsOnly)} are compared by their totals alone.`,
    );
  }
  if (eventLoop) {
    const { importSeconds, p50Ms, p99Ms, maxMs } = eventLoop;
    lines.push(
      `During an import of ${figure(importSeconds)} s through \`limn-search/worker\`, the caller's event-loop delay ` +
        `is ${figure(p50Ms)} ms at the median, ${figure(p99Ms)} ms at p99 and ${figure(maxMs)} ms at most.`,
    );
  }
  return lines.map((line) => `- ${line}`).join("\n");
}

function kernelTable({ kernels = [] }: CorpusResults): string {
  return table(
    ["Kernels, µs", ...kernels.map(({ name }) => name)],
    [
      ...KINDS.map((kind) => [kind, ...kernels.map(({ latency }) => latency[kind]?.mean)]),
      ["geometric mean", ...kernels.map(({ latency }) => geometricMean(latency))],
    ],
  );
}

function corpusSection(corpus: CorpusResults): string {
  const size = `${figure(corpus.documents)} documents, ${megabytes(corpus.bytes)?.toFixed(1)} MB`;
  return section(
    `## The ${corpusLabel(corpus)} corpus: ${size}`,
    latencyTable("Mean of unseen queries", "mean", corpus),
    latencyTable("p99", "p99", corpus),
    latencyTable("Mean of the cold pass", "cold", corpus),
    comparison("Cost", COSTS, corpus),
    kernelTable(corpus),
    notes(corpus),
  );
}

function highlightTable({ highlight = [] }: Results): string {
  return table(
    ["Document and term", "from vectors, µs", "by re-analysis, µs", "times as fast"],
    highlight.map(({ size, term, vectorsMicros, analysisMicros }) => [
      `${size}, ${term}`,
      vectorsMicros,
      analysisMicros,
      analysisMicros / vectorsMicros,
    ]),
  );
}

function cliffTable({ cliffs = [] }: Results): string {
  return table(
    ["Request", "costs", "against", "which costs", "ratio", "target"],
    cliffs.map(({ name, against, unit, value, base, target }) => [
      `${name}, ${unit}`,
      value,
      against,
      base,
      value / base,
      `${target}, ${value / base <= target ? "met" : "**missed**"}`,
    ]),
  );
}

function setting({ machine, options }: Results): string {
  const flags = (["optimize", "readonly", "profile"] as const).filter((flag) => options[flag]);
  const chosen = [
    `--seed ${options.seed}`,
    `--time ${options.time}`,
    `--rounds ${options.rounds}`,
    ...flags.map((flag) => `--${flag}`),
  ];
  const facts = Object.entries({ ...machine, Flags: `\`${chosen.join(" ")}\`` });
  return facts.map(([name, value]) => `- ${name}: ${value}`).join("\n");
}

export function renderMarkdown(results: Results): string {
  const sections = [
    section("## Setting", setting(results)),
    ...results.corpora.map(corpusSection),
    section("## Highlighting by id", highlightTable(results)),
    section("## Cliffs", cliffTable(results)),
    section("## Targets", ...targetTables(results)),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
