function entityOf(code: number): string | undefined {
  switch (code) {
    case 0x22:
      return "&quot;";
    case 0x26:
      return "&amp;";
    case 0x27:
      return "&#39;";
    case 0x3c:
      return "&lt;";
    case 0x3e:
      return "&gt;";
    default:
      return undefined;
  }
}

const HTML_SPECIAL = /["&'<>]/;

/** Text that is safe between HTML tags and in a quoted attribute. */
export function htmlText(text: string): string {
  if (!HTML_SPECIAL.test(text)) return text;
  let escaped = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const entity = entityOf(text.charCodeAt(at));
    if (entity === undefined) continue;
    escaped += text.slice(copied, at) + entity;
    copied = at + 1;
  }
  return escaped + text.slice(copied);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is its job
const TERMINAL_SPECIAL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)/g;
const CONTROL_PICTURES = 0x2400;

function pictureOf(control: string): string {
  const code = control.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
  return code === 0x7f ? "\u2421" : "\ufffd";
}

/**
 * Text that a terminal shows rather than obeys. Control characters and bidi overrides become visible symbols (ESC is
 * `␛`), one for one, so that offsets still hold. Tabs and line ends stay.
 */
export function terminalText(text: string): string {
  return text.replace(TERMINAL_SPECIAL, pictureOf);
}
