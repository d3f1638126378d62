// The header and footer of every segment file, as Lucene frames its own:
//   header  0x3fd76c17, codec name (vint length, ASCII), version, 16-byte segment id, suffix (length byte, bytes)
//   footer  0xc02893e8, 0, then 8 bytes holding the CRC-32 of everything before them
// Unlike the rest of a file, both are big-endian.
import { crc32 } from "node:zlib";
import { corruption, LimnError } from "@limn/base";
import { ByteReader } from "./byte-reader.ts";
import { ByteWriter } from "./byte-writer.ts";
import type { Sink, Source } from "./io.ts";
import { readUtf8, writeUtf8 } from "./utf8.ts";

const HEADER_MAGIC = 0x3fd76c17;
const FOOTER_MAGIC = 0xc02893e8;
const LONGEST_HEADER = 4 + 128 + 4 + 16 + 256;
const FLUSH_BYTES = 256 * 1024;

export const SEGMENT_ID_LENGTH = 16;
export const FOOTER_LENGTH = 16;

export interface FileFormat {
  readonly codec: string;
  readonly version: number;
}

/** Writes one framed file. Append to `out`, and call `drain` between records to keep it small. */
export class FramedWriter {
  readonly out: ByteWriter = new ByteWriter(1024);
  readonly #sink: Sink;
  #flushed = 0;
  #checksum = 0;

  constructor(sink: Sink, format: FileFormat, segmentId: Uint8Array) {
    this.#sink = sink;
    this.#bigEndian(HEADER_MAGIC);
    this.out.vint(format.codec.length);
    writeUtf8(this.out, format.codec);
    this.#bigEndian(format.version);
    this.out.append(segmentId);
    this.out.byte(0);
  }

  /** The offset in the file of the next byte. */
  get offset(): number {
    return this.#flushed + this.out.length;
  }

  drain(): void {
    if (this.out.length < FLUSH_BYTES) return;
    this.#checksum = crc32(this.out.written(), this.#checksum);
    this.#flush();
  }

  finish(): void {
    this.#bigEndian(FOOTER_MAGIC);
    this.#bigEndian(0);
    const checksum = crc32(this.out.written(), this.#checksum);
    this.#bigEndian(0);
    this.#bigEndian(checksum);
    this.#flush();
  }

  #flush(): void {
    this.#sink.write(this.out.written());
    this.#flushed += this.out.length;
    this.out.clear();
  }

  #bigEndian(value: number): void {
    for (let shift = 24; shift >= 0; shift -= 8) this.out.byte(value >>> shift);
  }
}

export interface FileHeader {
  readonly segmentId: Uint8Array;
  /** Where the content starts. */
  readonly length: number;
}

/** Checks the header, and that it belongs to `segmentId` if one is given. */
export function readHeader(source: Source, format: FileFormat, segmentId?: Uint8Array): FileHeader {
  const input = new ByteReader().load(source, 0, Math.min(source.length, LONGEST_HEADER));
  if (input.view.getUint32(input.skip(4)) !== HEADER_MAGIC) throw input.corrupt("it has no segment header");
  const name = input.take(input.vint());
  const codec = readUtf8(name, 0, name.length);
  if (codec !== format.codec) throw input.corrupt(`it is marked ${JSON.stringify(codec)}, not "${format.codec}"`);
  const version = input.view.getInt32(input.skip(4));
  if (version !== format.version) {
    throw new LimnError(
      "UNSUPPORTED_VERSION",
      `${source.name} has version ${version} of ${codec}, and this Limn reads version ${format.version}. Upgrade Limn.`,
    );
  }
  const id = input.take(SEGMENT_ID_LENGTH).slice();
  if (segmentId && Buffer.compare(id, segmentId) !== 0) throw input.corrupt("it belongs to another segment");
  input.skip(input.byte());
  return { segmentId: id, length: input.position };
}

/** Checks the shape of the footer, which finds a truncated file, and returns the checksum that it records. */
export function readFooter(source: Source): number {
  if (source.length < FOOTER_LENGTH) throw corruption(source.name, "it is truncated");
  const { view } = new ByteReader().load(source, source.length - FOOTER_LENGTH, FOOTER_LENGTH);
  if (view.getUint32(0) !== FOOTER_MAGIC || view.getUint32(4) !== 0 || view.getUint32(8) !== 0) {
    throw corruption(source.name, "its footer is missing, so it may be truncated");
  }
  return view.getUint32(12);
}

/** Reads the whole file and compares it with its footer. */
export function verifyChecksum(source: Source): void {
  const recorded = readFooter(source);
  const covered = source.length - 8;
  const input = new ByteReader();
  let checksum = 0;
  for (let offset = 0; offset < covered; offset += FLUSH_BYTES) {
    input.load(source, offset, Math.min(FLUSH_BYTES, covered - offset));
    checksum = crc32(input.take(input.remaining), checksum);
  }
  if (checksum !== recorded) throw corruption(source.name, "its checksum does not match");
}
