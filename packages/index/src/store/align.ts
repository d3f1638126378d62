import type { FramedWriter } from "@limn/codec";

/** Pads the file so that the fixed-width values that follow never straddle a page. Returns their offset. */
export function align(file: FramedWriter): number {
  while (file.offset % 8 !== 0) file.out.byte(0);
  return file.offset;
}
