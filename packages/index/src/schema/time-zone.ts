const DAY = 86_400_000;
const LAST_DATE = 8.64e15;
/** Over a century of days. */
const MOST_KNOWN_DAYS = 50_000;
const MOST_KNOWN_ZONES = 64;

const zones = new Map<string, TimeZone>();

/** Converts between instants and local times. A local time is the milliseconds at which UTC's clock reads the same. */
export class TimeZone {
  readonly #format: Intl.DateTimeFormat;
  /** The offset at the start of each UTC day, since asking `Intl` takes microseconds. */
  readonly #offsets = new Map<number, number>();

  private constructor(name: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** Undefined if `name` is not in the IANA database. */
  static named(name: string): TimeZone | undefined {
    if (zones.size > MOST_KNOWN_ZONES) zones.clear();
    try {
      if (!zones.has(name)) zones.set(name, new TimeZone(name));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    return zones.get(name);
  }

  localTime(instant: number): number {
    const day = Math.floor(instant / DAY);
    const offset = this.#offsetOfDay(day);
    return instant + (offset === this.#offsetOfDay(day + 1) ? offset : this.#offsetAt(instant));
  }

  /** A local time that occurs twice is the earlier one. One that the clock skips moves on by the length of the gap. */
  instant(localTime: number): number {
    const day = Math.floor(localTime / DAY);
    const candidates = [day - 1, day + 2].map((near) => localTime - this.#offsetOfDay(near));
    return candidates.find((instant) => this.localTime(instant) === localTime) ?? candidates[0];
  }

  #offsetOfDay(day: number): number {
    let offset = this.#offsets.get(day);
    if (offset === undefined) {
      if (this.#offsets.size > MOST_KNOWN_DAYS) this.#offsets.clear();
      offset = this.#offsetAt(day * DAY);
      this.#offsets.set(day, offset);
    }
    return offset;
  }

  #offsetAt(instant: number): number {
    const text = this.#format.format(Math.max(-LAST_DATE, Math.min(instant, LAST_DATE)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }
}
