export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** White space at which a line may break; a no-break space is not. */
export function isSpace(code: number): boolean {
  return code <= 0x20 ? code === 0x20 || (code >= 0x09 && code <= CARRIAGE_RETURN) : code === 0x3000;
}

export function endsLine(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN || code === 0x2028 || code === 0x2029;
}

export function isLower(code: number): boolean {
  return code >= 0x61 && code <= 0x7a;
}

export function isUpper(code: number): boolean {
  return code >= 0x41 && code <= 0x5a;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}

/** Whether the unit is either half of a regional indicator, two of which make a flag. */
export function isFlagUnit(text: string, at: number): boolean {
  const point = text.codePointAt(isLowSurrogate(text.charCodeAt(at)) ? at - 1 : at) ?? 0;
  return point >= 0x1f1e6 && point <= 0x1f1ff;
}

/** Common characters of which no two make one grapheme, CR LF aside. It saves asking ICU; it need not be complete. */
export function standsAlone(code: number): boolean {
  return (
    code < 0x300 ||
    (code >= 0x370 && code <= 0x482) || // Greek, Cyrillic
    (code >= 0x5d0 && code <= 0x5ea) || // Hebrew letters
    (code >= 0x620 && code <= 0x64a) || // Arabic letters
    (code >= 0x2010 && code <= 0x2027) || // dashes, quotes
    (code >= 0x3000 && code <= 0x3029) || // CJK punctuation
    (code >= 0x3041 && code <= 0x3096) || // Hiragana
    (code >= 0x30a0 && code <= 0x9fff) || // Katakana to Han
    (code >= 0xac00 && code <= 0xd7a3) || // Hangul syllables
    (code >= 0xff01 && code <= 0xff9d) // full and half widths
  );
}
