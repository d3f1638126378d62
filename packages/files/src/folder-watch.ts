import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LimnError, messageOf, missingDependency } from "@limn/base";
import type { AsyncSubscription, Event } from "@parcel/watcher";
import { isWithin, type WalkOptions } from "./walk.ts";

/** A file is read once it has been left alone this long. One that never is, such as a log, is read now and then. */
const QUIET = 200;
const LONGEST_WAIT = 10_000;
/** A removal waits longer: an editor may be about to put the file back, or the whole folder may be going. */
const QUIET_AFTER_REMOVAL = 600;
const TICK = 50;
/** How often the folder itself is looked at, and how soon a sync that failed is first repeated. */
const IDLE_TICK = 1000;
const DEFAULT_RESCAN = 600_000;
const RESCAN_WITHOUT_EVENTS = 5000;
/** After so many changes at once the system may have dropped some, so the whole folder is checked. */
const BURST = 2000;
const HIDDEN = /(?:^|[\\/])(?:\.(?!gitignore$)|node_modules(?:$|[\\/]))/;

export interface WatchSettings extends WalkOptions {
  indexFolder: string;
  rescanInterval?: number | undefined;
  signal?: AbortSignal | undefined;
  onError(error: Error): void;
}

/** Brings some absolute paths, or the whole folder, into the index. Returns the targets of the links that it met. */
type Sync = (changes: readonly string[] | "all") => Promise<readonly string[]>;

interface Change {
  first: number;
  last: number;
  isRemoval: boolean;
}

/** Decides when to sync which paths of a folder. Events only say where to look: what is there decides what happens. */
export class FolderWatch {
  /** Resolves once it is closed and idle. */
  ended: Promise<void> = Promise.resolve();
  readonly #folder: string;
  readonly #settings: WatchSettings;
  readonly #closing = new AbortController();
  readonly #changes = new Map<string, Change>();
  #subscriptions: AsyncSubscription[] = [];
  /** Tells the folder that is listened to from another in its place. Undefined while there is none. */
  #identity: string | undefined;
  /** The folders that its links lead to. */
  #linked: string[] = [];
  #hasEvents = true;
  #mustListenAgain = false;
  #nextRescan = Number.POSITIVE_INFINITY;
  #lastRemoval = Number.NEGATIVE_INFINITY;
  #wake = new AbortController();

  constructor(folder: string, settings: WatchSettings) {
    this.#folder = folder;
    this.#settings = settings;
    if (settings.signal?.aborted) this.#stop();
    settings.signal?.addEventListener("abort", this.#stop, { signal: this.signal });
  }

  /** Aborts when the watch is closed. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  /** Starts to collect changes. It comes before a sync of the whole folder, so that none falls between the two. */
  async listen(): Promise<void> {
    await this.#unsubscribe();
    this.#mustListenAgain = false;
    this.#identity = identityOf(this.#folder);
    const { indexFolder, hidden, onError } = this.#settings;
    try {
      const { subscribe } = await import("@parcel/watcher").catch((cause: unknown) => {
        throw missingDependency("@parcel/watcher", cause);
      });
      const ignore = [indexFolder, ...(hidden ? [] : [HIDDEN])];
      const root = realpathSync(this.#folder);
      for (const folder of [root, ...this.#linked]) {
        const onEvents = (error: Error | null, events: Event[]): void =>
          this.#note(error || folder !== root ? "all" : events);
        this.#subscriptions.push(await subscribe(folder, onEvents, { ignore }));
      }
      this.#hasEvents = true;
    } catch (cause) {
      const remedy = `It is checked every ${RESCAN_WITHOUT_EVENTS / 1000} s instead.`;
      const message = `Cannot watch ${this.#folder}: ${messageOf(cause).replace(/\.?$/, ".")} ${remedy}`;
      if (this.#hasEvents) onError(new LimnError("IO_ERROR", message, { cause }));
      this.#hasEvents = false;
    }
  }

  /** Syncs each change from now on. `links` are those that the first sync met. */
  follow(links: readonly string[], sync: Sync): void {
    this.#afterRescan(links);
    this.ended = this.#run(sync).finally(() => this.#unsubscribe());
  }

  async close(): Promise<void> {
    this.#stop();
    await this.ended;
    await this.#unsubscribe();
  }

  readonly #stop = (): void => {
    this.#closing.abort();
    this.#wake.abort();
  };

  #note(events: readonly Event[] | "all"): void {
    const now = performance.now();
    if (events === "all") this.#nextRescan = Math.min(this.#nextRescan, now + QUIET_AFTER_REMOVAL);
    for (const { path, type } of events === "all" ? [] : events) {
      const place = this.#settings.gitignore && basename(path) === ".gitignore" ? dirname(path) : path;
      this.#changes.set(place, {
        first: this.#changes.get(place)?.first ?? now,
        last: now,
        isRemoval: type === "delete",
      });
      if (type === "delete") this.#lastRemoval = now;
    }
    this.#wake.abort();
  }

  async #run(sync: Sync): Promise<void> {
    for (let failures = 0; !this.signal.aborted; ) {
      try {
        if (await this.#step(sync)) failures = 0;
        this.#wake = new AbortController();
        const untilRescan = Math.max(TICK, this.#nextRescan - performance.now());
        const pause = this.#changes.size > 0 ? TICK : Math.min(IDLE_TICK, this.#identity ? untilRescan : IDLE_TICK);
        if (!this.signal.aborted) await sleep(pause, undefined, { signal: this.#wake.signal }).catch(() => {});
      } catch (error) {
        if (this.signal.aborted) return;
        const { code } = error as LimnError;
        // A busy index is no fault: its owner is importing.
        if (code !== "INDEX_BUSY") this.#settings.onError(error as Error);
        if (code === "INDEX_CLOSED") return;
        this.#nextRescan = 0;
        const pause = IDLE_TICK * 2 ** (code === "INDEX_BUSY" ? 0 : Math.min(failures++, 6));
        await sleep(pause, undefined, { signal: this.signal }).catch(() => {});
      }
    }
  }

  /** Does what is due, and returns whether there was a sync. */
  async #step(sync: Sync): Promise<boolean> {
    if (!this.#isInPlace()) return false;
    const now = performance.now();
    const removalsHaveEnded = now - this.#lastRemoval >= QUIET_AFTER_REMOVAL;
    const isDue = ({ first, last, isRemoval }: Change): boolean =>
      now - first >= LONGEST_WAIT || (now - last >= QUIET && (removalsHaveEnded || !isRemoval));
    const due = [...this.#changes].filter(([, change]) => isDue(change)).map(([path]) => path);
    for (const path of due) this.#changes.delete(path);
    if (due.length > 0) {
      // On Linux the library listens to a new folder, but not to those that are in it already.
      const missesFolders = process.platform === "linux" && (due.length > BURST || due.some(holdsFolders));
      const links = await sync(due);
      this.#mustListenAgain ||= missesFolders;
      if (links.length > 0 || due.length > BURST) this.#nextRescan = Math.min(this.#nextRescan, now);
      return true;
    }
    const isCalm = (removalsHaveEnded && this.#changes.size === 0) || now - this.#nextRescan >= LONGEST_WAIT;
    if (this.#mustListenAgain) this.#nextRescan = Math.min(this.#nextRescan, now);
    if (now < this.#nextRescan || !isCalm) return false;
    if (this.#mustListenAgain) await this.listen();
    this.#nextRescan = Number.POSITIVE_INFINITY;
    this.#afterRescan(await sync("all"));
    return true;
  }

  /** Whether the folder is there. While it is not, nothing is synced, so its documents stay. */
  #isInPlace(): boolean {
    const identity = identityOf(this.#folder);
    if (identity === undefined) {
      const message = `${this.#folder} is missing. Its documents stay, and it is synced again when it is back.`;
      if (this.#identity !== undefined) this.#settings.onError(new LimnError("IO_ERROR", message));
      this.#changes.clear();
    }
    this.#mustListenAgain ||= identity !== this.#identity;
    this.#identity = identity;
    return identity !== undefined;
  }

  #afterRescan(links: readonly string[]): void {
    const { rescanInterval = DEFAULT_RESCAN } = this.#settings;
    const interval = this.#hasEvents ? rescanInterval : Math.min(rescanInterval, RESCAN_WITHOUT_EVENTS);
    this.#nextRescan = Math.min(this.#nextRescan, performance.now() + interval);
    const root = this.#identity?.slice(this.#identity.indexOf(":") + 1) ?? "";
    const linked = [...new Set(links)].filter((target) => !isWithin(target, root) && identityOf(target) !== undefined);
    this.#mustListenAgain ||= linked.join("\0") !== this.#linked.join("\0");
    this.#linked = linked;
  }

  async #unsubscribe(): Promise<void> {
    // The library complains if a folder that it listened to has been removed, though there is nothing left to undo.
    for (const subscription of this.#subscriptions.splice(0)) await subscription.unsubscribe().catch(() => {});
  }
}

/** Ends in a colon and the folder's real path. Undefined if there is no such folder. */
function identityOf(folder: string): string | undefined {
  try {
    const stats = statSync(folder);
    return stats.isDirectory() ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}:${realpathSync(folder)}` : undefined;
  } catch {
    return undefined;
  }
}

function holdsFolders(path: string): boolean {
  try {
    return (
      lstatSync(path).isDirectory() && readdirSync(path, { withFileTypes: true }).some((entry) => entry.isDirectory())
    );
  } catch {
    return false;
  }
}
