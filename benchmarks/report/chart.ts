import { QUERY_KINDS } from "../corpus/queries.ts";
import type { CorpusResults, Results } from "../results.ts";
import { corpusLabel, figure } from "./format.ts";
import { allKinds, BUILD, DISK, latency, type Measure } from "./measures.ts";

const MEAN = allKinds();
const ROWS: readonly Measure[] = [...QUERY_KINDS.map((kind) => latency(kind)), MEAN, latency("page"), BUILD, DISK];

const MARGIN = 24;
const LABEL_WIDTH = 124;
const PANEL_WIDTH = 350;
const BAR_SPACE = 170;
const FIRST_ROW = 118;
const ROW_HEIGHT = 24;
/** A longer bar is cut here, so that one loss cannot flatten the rest. Its label still tells the ratio. */
const LONGEST_RATIO = 2.5;

/** The chart paints its own background, so it stays readable where the page's theme is not the system's. */
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --faint: #59636e; --band: #f0f3f6; --win: #0969da; --loss: #bc4c00 }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #9198a1; --band: #1c222b; --win: #4493f8; --loss: #f0883e }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  .title { font-size: 17px; font-weight: 600 }
  .strong { font-weight: 600 }
  .faint { font-size: 12px; fill: var(--faint) }
  .paper { fill: var(--paper) }
  .band { fill: var(--band) }
  .win { fill: var(--win) }
  .loss { fill: var(--loss) }
  line { stroke: var(--faint); stroke-dasharray: 3 3 }
`;

function text(x: number, y: number, content: string, style = "", anchor = "start"): string {
  return `<text x="${x.toFixed(1)}" y="${y}" class="${style}" text-anchor="${anchor}">${content}</text>`;
}

function box(x: number, y: number, width: number, height: number, style: string): string {
  return `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${height}" rx="3" class="${style}"/>`;
}

/** Limn's figure and Lucene's, if both were measured. */
function pair({ of }: Measure, { engines }: CorpusResults): [limn: number, lucene: number] | undefined {
  const [limn, lucene] = [of(engines.limn), of(engines.lucene)];
  return limn === undefined || lucene === undefined ? undefined : [limn, lucene];
}

function panel(corpus: CorpusResults, rows: readonly Measure[], left: number, unitWidth: number): string[] {
  const parity = left + unitWidth;
  const right = left + PANEL_WIDTH - MARGIN;
  const bars = rows.flatMap((row, at) => {
    const figures = pair(row, corpus);
    if (!figures) return [];
    const ratio = figures[0] / figures[1];
    const top = FIRST_ROW + at * ROW_HEIGHT;
    return [
      box(left, top + 4, Math.max(1, Math.min(ratio, LONGEST_RATIO) * unitWidth), 16, ratio > 1 ? "loss" : "win"),
      text(left + BAR_SPACE + 38, top + 17, ratio.toFixed(2), "strong", "end"),
      text(right, top + 17, `${figures.map(figure).join(" / ")} ${row.unit}`, "faint", "end"),
    ];
  });
  const bottom = FIRST_ROW + rows.length * ROW_HEIGHT;
  return [
    text(left, FIRST_ROW - 30, `${corpusLabel(corpus)} corpus, ${figure(corpus.documents)} documents`, "strong"),
    text(parity, FIRST_ROW - 8, "Lucene = 1", "faint", "middle"),
    text(right, FIRST_ROW - 8, "Limn / Lucene", "faint", "end"),
    ...bars,
    `<line x1="${parity.toFixed(1)}" x2="${parity.toFixed(1)}" y1="${FIRST_ROW - 2}" y2="${bottom}"/>`,
  ];
}

/** Limn's figures as shares of Lucene's, a panel for each of the plain corpora. */
export function drawChart(results: Results): string {
  const corpora = results.corpora.filter(
    (corpus) => corpus.scale === 1 && !corpus.variant && ROWS.some((row) => pair(row, corpus)),
  );
  if (corpora.length === 0) throw new Error("The chart needs the query or build suite on both Limn and Lucene.");
  const rows = ROWS.filter((row) => corpora.some((corpus) => pair(row, corpus)));
  const ratios = corpora.flatMap((corpus) => rows.map((row) => pair(row, corpus) ?? [0, 1])).map(([a, b]) => a / b);
  const unitWidth = BAR_SPACE / Math.min(LONGEST_RATIO, Math.max(1, ...ratios));

  const width = MARGIN + LABEL_WIDTH + corpora.length * PANEL_WIDTH;
  const height = FIRST_ROW + rows.length * ROW_HEIGHT + MARGIN;
  const title = `Limn against Lucene ${results.machine.Lucene}`;
  const labels = rows.flatMap((row, at) => {
    const top = FIRST_ROW + at * ROW_HEIGHT;
    if (row !== MEAN) return [text(MARGIN, top + 17, row.name)];
    return [
      box(MARGIN - 8, top, width - 2 * MARGIN + 16, ROW_HEIGHT, "band"),
      text(MARGIN, top + 17, row.name, "strong"),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    box(0, 0, width, height, "paper"),
    text(MARGIN, 34, title, "title"),
    text(MARGIN, 54, "Time or size as a share of Lucene's in the same run. Shorter is better.", "faint"),
    ...labels,
    ...corpora.flatMap((corpus, at) => panel(corpus, rows, MARGIN + LABEL_WIDTH + at * PANEL_WIDTH, unitWidth)),
    "</svg>\n",
  ].join("\n");
}
