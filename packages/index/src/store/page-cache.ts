/** The unit of caching and of checksums. */
export const PAGE_SIZE = 8192;

export class Page {
  readonly bytes: Uint8Array = new Uint8Array(PAGE_SIZE);
  readonly view: DataView = new DataView(this.bytes.buffer);
  /** Set by each use, and cleared by the eviction hand as it passes. */
  used = false;
  /** The table of the file that holds the page, and its index there. */
  table: (Page | undefined)[] | undefined;
  index = 0;
}

const FEWEST_PAGES = 8;

/** The pages of all of an index's files under one budget, evicted by the clock rule and reused rather than freed. */
export class PageCache {
  readonly #capacity: number;
  readonly #pages: Page[] = [];
  readonly #free: Page[] = [];
  #hand = 0;

  constructor(budget: number) {
    this.#capacity = Math.max(FEWEST_PAGES, Math.floor(budget / PAGE_SIZE));
  }

  /** A page that no table holds. Any page taken earlier may be the one evicted. */
  take(): Page {
    const freed = this.#free.pop();
    if (freed) return freed;
    if (this.#pages.length < this.#capacity) {
      const fresh = new Page();
      this.#pages.push(fresh);
      return fresh;
    }
    for (;;) {
      const page = this.#pages[this.#hand];
      this.#hand = (this.#hand + 1) % this.#capacity;
      if (!page.used) return detached(page);
      page.used = false;
    }
  }

  release(page: Page): void {
    this.#free.push(detached(page));
  }
}

function detached(page: Page): Page {
  if (page.table) page.table[page.index] = undefined;
  page.table = undefined;
  return page;
}
