import { checked, checkOptions, invalidArgument, named, STRING } from "@limn/base";
import { htmlText } from "../snippets/escape.ts";
import type { Encoder, Formatter, TokenGroup } from "./parts.ts";

/** Puts each match between two tags, which are written as they stand. */
export class SimpleHTMLFormatter implements Formatter {
  readonly #preTag: string;
  readonly #postTag: string;

  constructor(preTag: string = "<B>", postTag: string = "</B>") {
    this.#preTag = checked("preTag", preTag, STRING);
    this.#postTag = checked("postTag", postTag, STRING);
  }

  highlightTerm(text: string, { totalScore }: TokenGroup): string {
    return totalScore > 0 ? this.#preTag + text + this.#postTag : text;
  }
}

/** Colours are `#RRGGBB`. Give both ends of the foreground, of the background, or of each. */
export interface GradientOptions {
  /** The score that gets the `max` colours, such as a scorer's `maxTermWeight`. */
  maxScore: number;
  /** The colour of the text for a score near 0. */
  minForegroundColor?: string;
  /** The colour of the text for `maxScore`. */
  maxForegroundColor?: string;
  /** The colour behind the text for a score near 0. */
  minBackgroundColor?: string;
  /** The colour behind the text for `maxScore`. */
  maxBackgroundColor?: string;
}

/** Colours each match by its score, with `<font>`. */
export class GradientFormatter implements Formatter {
  readonly #shade: Shade;

  constructor(options: GradientOptions) {
    this.#shade = shadeOf(options);
  }

  highlightTerm(text: string, { totalScore }: TokenGroup): string {
    if (!(totalScore > 0)) return text;
    const [foreground, background] = this.#shade(totalScore);
    const attributes = (foreground ? `color="${foreground}" ` : "") + (background ? `bgcolor="${background}" ` : "");
    return `<font ${attributes}>${text}</font>`;
  }
}

/** Colours each match by its score, with `<span style>`. */
export class SpanGradientFormatter implements Formatter {
  readonly #shade: Shade;

  constructor(options: GradientOptions) {
    this.#shade = shadeOf(options);
  }

  highlightTerm(text: string, { totalScore }: TokenGroup): string {
    if (!(totalScore > 0)) return text;
    const [foreground, background] = this.#shade(totalScore);
    const style = (foreground ? `color: ${foreground}; ` : "") + (background ? `background: ${background}; ` : "");
    return `<span style="${style}">${text}</span>`;
  }
}

type Shade = (score: number) => [foreground: string | undefined, background: string | undefined];

function shadeOf(options: GradientOptions): Shade {
  const { maxScore } = checkOptions(
    "A gradient",
    options,
    named("maxScore", "minForegroundColor", "maxForegroundColor", "minBackgroundColor", "maxBackgroundColor"),
  );
  if (!Number.isFinite(maxScore) || maxScore < 0) throw invalidArgument("maxScore", "a number from 0 up", maxScore);
  const foreground = rampOf("ForegroundColor", options.minForegroundColor, options.maxForegroundColor);
  const background = rampOf("BackgroundColor", options.minBackgroundColor, options.maxBackgroundColor);
  return (score) => {
    const share = score >= maxScore ? 1 : Math.fround(score / Math.fround(maxScore));
    return [foreground?.(share), background?.(share)];
  };
}

/** Gives the colour that lies a share of the way from `min` to `max`. */
function rampOf(name: string, min?: string, max?: string): ((share: number) => string) | undefined {
  if (min === undefined && max === undefined) return undefined;
  const from = channelsOf(`min${name}`, min);
  const to = channelsOf(`max${name}`, max);
  return (share) => {
    const channels = from.map((level, channel) => level + Math.trunc(Math.fround((to[channel] - level) * share)));
    return `#${channels.map((level) => level.toString(16).padStart(2, "0")).join("")}`.toUpperCase();
  };
}

function channelsOf(name: string, color: string | undefined): number[] {
  if (typeof color !== "string" || !/^#[0-9a-f]{6}$/i.test(color)) {
    throw invalidArgument(name, 'a colour such as "#FF8800"', color);
  }
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/** Leaves the text as it is, so its output is not safe as HTML. */
export class DefaultEncoder implements Encoder {
  encodeText(text: string): string {
    return text;
  }
}

/** Escapes `"`, `&`, `<`, `>`, `'` and `/`, the last two in hexadecimal as Lucene does. */
export class SimpleHTMLEncoder implements Encoder {
  encodeText(text: string): string {
    return htmlText(text).replaceAll("&#39;", "&#x27;").replaceAll("/", "&#x2F;");
  }
}
