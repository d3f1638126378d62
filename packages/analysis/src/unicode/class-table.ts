import { lazy } from "@limn/base";
import { CLASS_RUNS } from "./class-runs.generated.ts";

function decodeClasses(size: number): Uint8Array {
  const classes = new Uint8Array(size);
  let point = 0;
  for (let at = 0; point < size; ) {
    const charClass = CLASS_RUNS.charCodeAt(at++) - 0x41;
    let length = 0;
    for (; at < CLASS_RUNS.length; at++) {
      const unit = CLASS_RUNS.charCodeAt(at);
      if (unit >= 0x41 && unit <= 0x5a) break;
      length = length * 36 + (unit <= 0x39 ? unit - 0x30 : unit - 0x57);
    }
    // Pages that are never written cost no memory, and most code points are of class 0.
    if (charClass !== 0) classes.fill(charClass, point, point + length);
    point += length;
  }
  return classes;
}

/** The `CharClass` of each ASCII character. Text with nothing else never pays for the whole table. */
export const asciiClasses: () => Uint8Array = lazy(() => decodeClasses(0x80));

/** The `CharClass` of each code point. */
export const allClasses: () => Uint8Array = lazy(() => decodeClasses(0x110000));
