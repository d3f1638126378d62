import { QUERY_KINDS } from "../corpus/queries.ts";
import { APPLICATION_SEARCHES } from "../corpus/typed.ts";
import type { Engine } from "../options.ts";
import type { CorpusResults, Results } from "../results.ts";
import { ratio } from "../statistics.ts";
import { type Cell, corpusLabel, ENGINE_NAMES, figure, table } from "./format.ts";
import * as measures from "./measures.ts";

type Measure = measures.Measure;

interface Target {
  name: string;
  atMost: number;
  /** Undefined where the target does not apply, or was not measured. */
  value(corpus: CorpusResults): number | undefined;
}

function against(rival: Engine, measure: Measure, atMost: number, atAnyScale: boolean = false): Target {
  return {
    name: `${measure.name}, Limn / ${ENGINE_NAMES[rival]}`,
    atMost,
    value: ({ engines, scale }: CorpusResults): number | undefined =>
      scale === 1 || atAnyScale ? ratio(measure.of(engines.limn), measure.of(engines[rival])) : undefined,
  };
}

function absolute(measure: Measure, atMost: number): Target {
  const name = `${measure.name}, ${measure.unit}`;
  return { name, atMost, value: ({ engines }: CorpusResults): number | undefined => measure.of(engines.limn) };
}

function onShort(target: Target): Target {
  const value = (corpus: CorpusResults): number | undefined =>
    corpus.source === "short" ? target.value(corpus) : undefined;
  return { ...target, value };
}

/** A variant's build includes its replacements, or a second index of the words. */
function onPlain(target: Target): Target {
  return {
    ...target,
    value: (corpus: CorpusResults): number | undefined => (corpus.variant ? undefined : target.value(corpus)),
  };
}

function targetsOf({ corpora, options }: Results): Target[] {
  const plain = corpora.find(({ source, scale }) => source === "short" && scale === 1);
  const growth = (measure: Measure, atMost: number): Target => ({
    name: `${measure.name}, against the plain corpus`,
    atMost,
    value: ({ engines, scale }: CorpusResults): number | undefined =>
      scale > 1 ? ratio(measure.of(engines.limn), measure.of(plain?.engines.limn)) : undefined,
  });
  const { latency } = measures;
  return [
    against("lucene", measures.allKinds(), 0.6),
    ...QUERY_KINDS.map((kind) => against("lucene", latency(kind), 1)),
    against("lucene", latency("page"), 0.3, true),
    onPlain(against("lucene", measures.BUILD, 0.4)),
    onPlain(against("lucene", measures.DISK, 1.05)),
    ...["term", "and", "or"].map((kind) => against("fts5", latency(kind), 0.1)),
    ...["phrase", "page"].map((kind) => against("fts5", latency(kind), 0.5)),
    onShort(against("fts5", latency("prefix"), 0.1)),
    ...APPLICATION_SEARCHES.map((name) => onShort(against("fts5", latency(name), 0.2))),
    against("fts5", measures.BUILD, 2),
    against("fts5", measures.OPEN, 2),
    against("fts5", measures.OPEN_PROCESS, 2),
    against("fts5", measures.COMMIT, 3),
    onShort(against("minisearch", latency("fuzzy"), 0.2)),
    absolute(measures.SEARCH_MEMORY, 150),
    absolute(measures.UNTIMED_MEMORY, 150),
    absolute(measures.BUILD_MEMORY, 400),
    {
      name: "event-loop delay p99, ms",
      atMost: 10,
      value: ({ eventLoop }: CorpusResults): number | undefined => eventLoop?.p99Ms,
    },
    ...APPLICATION_SEARCHES.map((name) => growth(latency(name), options.scale)),
    growth(measures.BUILD, 1.2 * options.scale),
    growth(measures.BUILD_MEMORY, 1.5),
    growth(measures.SEARCH_MEMORY, 1.5),
  ];
}

function verdict(value: number | undefined, atMost: number): Cell {
  return value === undefined ? undefined : `${figure(value)} ${value <= atMost ? "met" : "**missed**"}`;
}

export function targetTables(results: Results): string[] {
  const byCorpus = targetsOf(results).flatMap(({ name, atMost, value }) => {
    const verdicts = results.corpora.map((corpus) => verdict(value(corpus), atMost));
    return verdicts.some(Boolean) ? [[name, String(Number(atMost.toFixed(2))), ...verdicts]] : [];
  });
  const highlighting = (results.highlight ?? [])
    .filter(({ term, characters }) => term === "rare" && characters >= 1e5)
    .map(({ size, vectorsMicros, analysisMicros }) => [size, "0.1", verdict(vectorsMicros / analysisMicros, 0.1)]);
  return [
    table(["Target", "at most", ...results.corpora.map(corpusLabel)], byCorpus),
    table(["Highlighting a rare term", "at most", "vectors / re-analysis"], highlighting),
  ];
}
