import { openIndex } from "limn-search";

const schema = {
  title: { type: "text", analyzer: "english", boost: 2 },
  body: { type: "text", analyzer: "english" },
  edited: "date",
};

/** The search of a notes app. Each change is on disk, and searchable, when its method returns. */
export class Notes {
  #index;

  constructor(folder) {
    this.#index = openIndex(folder, { schema });
  }

  add(id, title, body) {
    this.#save({ id, title, body });
  }

  /** `put` replaces a whole document, so an edit starts from the stored one. */
  edit(id, changes) {
    const note = this.#index.get(id);
    if (!note) throw new Error(`There is no note "${id}".`);
    this.#save({ ...note, ...changes, id });
  }

  remove(id) {
    this.#index.delete(id);
    this.#index.commit();
  }

  /** Call it at every keystroke: half a word finds the whole, and half-typed syntax is read as text. */
  find(typed) {
    if (!typed.trim()) return this.#recent();
    const { hits } = this.#index.search(typed, {
      prefix: true,
      operator: "and",
      select: ["title"],
      highlight: { fields: ["body"], fragmentSize: 60, format: "parts" },
    });
    // Parts are plain text, ready for React, Vue or `textContent`.
    return hits.map(({ id, doc, highlights }) => ({ id, title: doc.title, parts: highlights.body?.[0].parts ?? [] }));
  }

  close() {
    this.#index.close();
  }

  #recent() {
    const { hits } = this.#index.search({ type: "matchAll" }, { sort: "-edited", select: ["title"] });
    return hits.map(({ id, doc }) => ({ id, title: doc.title, parts: [] }));
  }

  #save(note) {
    this.#index.put({ ...note, edited: new Date() });
    this.#index.commit();
  }
}
