// Debian's package list as documents. It is a run of stanzas, each made of lines such as "Section: games".

export const schema = {
  name: { type: "text", boost: 2 },
  summary: "text",
  source: "keyword",
  section: "keyword",
  architecture: "keyword",
  megabytes: "number",
  dependents: "number",
};

export function readPackages(list) {
  const stanzas = list.split(/\r?\n\r?\n/).map(fieldsOf);
  const dependents = new Map();
  for (const { Depends = "" } of stanzas) {
    for (const name of new Set(Depends.match(/(?<=^|[,|] )[^ ,:]+/g))) {
      dependents.set(name, (dependents.get(name) ?? 0) + 1);
    }
  }
  return stanzas
    .filter((fields) => fields.Package)
    .map((fields) => ({
      id: fields.Package,
      name: fields.Package,
      summary: fields.Description ?? fields["Description-en"],
      // The packages that are built from one source make a group, such as a library with its headers and its manual.
      source: fields.Source?.split(" ")[0] ?? fields.Package,
      section: fields.Section,
      architecture: fields.Architecture,
      megabytes: fields["Installed-Size"] ? Number(fields["Installed-Size"]) / 1024 : null,
      dependents: dependents.get(fields.Package) ?? 0,
    }));
}

/** Keeps the first line of each field. */
function fieldsOf(stanza) {
  return Object.fromEntries(Array.from(stanza.matchAll(/^([\w-]+): (.*)/gm), ([, name, value]) => [name, value]));
}
