import { PAGE_SIZE, type SharedPage } from "@limn/codec";

/** So that unpacking may load a whole word at the last byte. */
const SLACK = 8;

/** The unit of caching and of checksums. */
export class Page implements SharedPage {
  readonly buffer: ArrayBuffer = new ArrayBuffer(PAGE_SIZE + SLACK);
  readonly bytes: Uint8Array = new Uint8Array(this.buffer);
  readonly view: DataView = new DataView(this.buffer);
  readers = 0;
  /** Set by each use, and cleared by the eviction hand as it passes. */
  used = false;
  /** The table of the file or row that holds the page, and its index there. */
  table: (Page | undefined)[] | undefined;
  index = 0;
  /** Its place in the cache. */
  readonly slot: number;

  constructor(slot: number) {
    this.slot = slot;
  }

  /** A page starts out unused, so one that a scan reads once is the first to go. */
  attach(table: (Page | undefined)[], index: number): void {
    this.used = false;
    this.table = table;
    this.index = index;
    table[index] = this;
  }

  detach(): void {
    if (this.table) this.table[this.index] = undefined;
    this.table = undefined;
  }
}

const FEWEST_PAGES = 8;

/** The pages of all of an index's files under one budget, evicted by the clock rule and reused rather than freed. */
export class PageCache {
  /** In pages. */
  readonly capacity: number;
  readonly #pages: Page[] = [];
  readonly #free: Page[] = [];
  #hand = 0;

  constructor(budget: number) {
    this.capacity = Math.max(FEWEST_PAGES, Math.floor(budget / PAGE_SIZE));
  }

  /** A page that no table holds. Any page taken earlier may be the one evicted. */
  take(): Page {
    const page = this.#free.pop() ?? (this.#pages.length < this.capacity ? undefined : this.#evict());
    if (page?.readers === 0) return page;
    // A page that a cursor is still reading cannot be reused, so a new page takes its slot.
    const fresh = new Page(page?.slot ?? this.#pages.length);
    this.#pages[fresh.slot] = fresh;
    return fresh;
  }

  release(page: Page): void {
    page.detach();
    this.#free.push(page);
  }

  #evict(): Page {
    for (;;) {
      const page = this.#pages[this.#hand];
      this.#hand = (this.#hand + 1) % this.capacity;
      if (!page.used) {
        page.detach();
        return page;
      }
      page.used = false;
    }
  }
}
