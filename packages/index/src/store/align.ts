import { LimnError } from "@limn/base";
import type { FramedWriter } from "@limn/codec";

/** Pads the file so that the fixed-width values that follow never straddle a page. Returns their offset. */
export function align(file: FramedWriter): number {
  while (file.offset % 8 !== 0) file.out.byte(0);
  return file.offset;
}

/** Returns an offset or count that the format keeps in an i32. `what` completes "One segment cannot hold over 2 GB of". */
export function checkedOffset(offset: number, what: string): number {
  if (offset < 2 ** 31) return offset;
  const message = `One segment cannot hold over 2 GB of ${what}. The index is unharmed, and works in several segments.`;
  throw new LimnError("LIMIT_EXCEEDED", message);
}
