import type { FileFormat } from "@limn/codec";
import type { ColumnInfo } from "../columns/column.ts";
import type { IdsInfo } from "../columns/ids.ts";
import type { DictionaryInfo } from "../dictionary/layout.ts";

/** The format that is written. Every earlier one is read too. */
export const FORMAT_VERSION = 2;

/** The files of a segment, in the order of `SegmentInfo.lengths`. */
export const EXTENSIONS = ["terms", "docs", "pos", "cols", "tvd", "tvx", "tvm"] as const;
export type Extension = (typeof EXTENSIONS)[number];

export const FILE_FORMATS = {
  terms: { codec: "LimnTerms", version: FORMAT_VERSION },
  docs: { codec: "LimnPostings", version: FORMAT_VERSION },
  pos: { codec: "LimnPositions", version: FORMAT_VERSION },
  cols: { codec: "LimnColumns", version: FORMAT_VERSION },
} satisfies Record<string, FileFormat>;

export interface InvertedFieldInfo extends DictionaryInfo {
  readonly number: number;
  /** Documents with at least one term, and the occurrences of all terms. */
  readonly docCount: number;
  readonly totalFreq: number;
  /** Where a byte for each document starts in the columns file; 0 for a keyword field, which has no norms. */
  readonly normsOffset: number;
}

/** All that is needed to open a segment's files. The catalog keeps it as JSON. */
export interface SegmentInfo {
  /** The format of its files. A copy keeps it, and only a merge brings it up to date. */
  readonly version: number;
  readonly name: string;
  /** In hex; also in the header of each file. */
  readonly id: string;
  readonly docCount: number;
  readonly lengths: readonly number[];
  readonly fields: readonly InvertedFieldInfo[];
  readonly columns: readonly (ColumnInfo & { readonly number: number })[];
  readonly ids: IdsInfo;
}

/** A segment as its writer leaves it. */
export interface WrittenSegment {
  readonly info: SegmentInfo;
  /** The CRC-32 of every page, file after file. */
  readonly checksums: Int32Array;
  /** The files by name, if they live in the catalog and not in the folder. */
  readonly inline?: Map<string, Uint8Array> | undefined;
}

/** The tag is drawn when an index is created, so that no file but its own can pass for one of its segments. */
export function segmentName(tag: string, number: number): string {
  return `${tag}_${number}`;
}

export function segmentNumber(name: string): number {
  return Number(name.slice(name.indexOf("_") + 1));
}

export function filesOf(segment: string): string[] {
  return EXTENSIONS.map((extension) => `${segment}.${extension}`);
}

export function parseFileName(file: string): { segment: string; tag: string; number: number } | undefined {
  const found = /^(([0-9a-f]{8})_(0|[1-9]\d{0,8}))\.(\w+)$/.exec(file);
  if (!found || !EXTENSIONS.includes(found[4] as Extension)) return undefined;
  return { segment: found[1], tag: found[2], number: Number(found[3]) };
}

/** These tell indexes and segments apart and guard no secret, so they need not load `node:crypto`. */
export function randomHex(bytes: number): string {
  return Buffer.from(Array.from({ length: bytes }, () => Math.random() * 256)).toString("hex");
}

export function newTag(): string {
  return randomHex(4);
}
