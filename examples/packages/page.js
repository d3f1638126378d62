const form = document.querySelector("form");
const list = document.querySelector("ol");
const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const size = (megabytes) => `${megabytes.toLocaleString("en", { maximumSignificantDigits: 2 })} MB`;

let request;
let next;

/** With `after`, it adds the following page to the list. */
async function search(after) {
  // A slow answer must not cover a later one.
  request?.abort();
  request = new AbortController();
  const parameters = new URLSearchParams(new FormData(form));
  if (after) parameters.set("after", after);
  byId("more").disabled = true;
  try {
    const response = await fetch(`search?${parameters}`, { signal: request.signal });
    if (!response.ok) throw new Error(await response.text());
    show(await response.json(), parameters);
  } catch (error) {
    if (error.name !== "AbortError") byId("status").textContent = error.message;
  }
}

function show(result, parameters) {
  const { hits, total, totalMatches, corrected, facets, facetStats } = result;
  if (!parameters.has("after")) list.replaceChildren();
  list.append(...hits.map(hitItem));
  next = result.next;
  Object.assign(byId("more"), { hidden: !next, disabled: false });

  const sources = totalMatches ? ` from ${counted(total, "source")}` : "";
  const spelling = corrected ? ` for “${corrected}”` : "";
  byId("status").textContent = counted(totalMatches ?? total, "package") + sources + spelling;
  for (const field of ["section", "architecture"]) showTicks(field, facets[field], parameters.getAll(field));
  const span = facetStats?.megabytes;
  byId("sizes").textContent = span ? `${size(span.min)} to ${size(span.max)}` : "";
  showTicks("source", [], parameters.getAll("source"));
}

function hitItem({ doc, highlights, group }) {
  // Limn escapes the text of a snippet, so that alone is safe to use as HTML.
  const marked = (field) =>
    highlights[field] ? { innerHTML: highlights[field][0].marked } : { textContent: doc[field] };
  const facts = [doc.section, doc.megabytes && size(doc.megabytes)].filter(Boolean).join(" · ");
  const item = element(
    "li",
    {},
    element("h2", marked("name")),
    element("small", {}, facts),
    element("p", marked("summary")),
  );
  if (group?.size > 1) {
    const onclick = () => {
      showTicks("source", [], [group.value]);
      search();
    };
    item.append(element("button", { type: "button", onclick }, `${group.size - 1} more from ${group.value}`));
  }
  return item;
}

function showTicks(name, buckets, ticked) {
  // A ticked value stays on show when it is not among the commonest, so that it can be unticked.
  const others = ticked.filter((value) => !buckets.some((bucket) => bucket.value === value));
  const focused = document.activeElement.name === name && document.activeElement.value;
  byId(name).replaceChildren();
  for (const { value, count } of [...buckets, ...others.map((value) => ({ value }))]) {
    const tick = element("input", { type: "checkbox", name, value, checked: ticked.includes(value) });
    const text = name === "source" ? `Only from ${value}` : value;
    byId(name).append(element("label", {}, tick, text, element("small", {}, count?.toLocaleString("en") ?? "")));
    if (value === focused) tick.focus();
  }
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

form.addEventListener("input", () => search());
form.addEventListener("submit", (event) => event.preventDefault());
byId("more").addEventListener("click", () => search(next));
form.elements.q.focus();
search();
