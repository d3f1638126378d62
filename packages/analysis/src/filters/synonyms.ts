import { lazy } from "@limn/base";
import type { PathTerm, QueryPath, QueryStretch } from "../analyzer.ts";
import { distinctPaths } from "../stretches.ts";
import type { Pass } from "./filter.ts";

/** A node of the trie of entries. An edge is a term with its position in the entry, so that gaps must agree. */
interface Node {
  readonly edges: Map<string, Node>;
  /** Every member of each group that has an entry ending here. */
  readonly groups: (readonly QueryPath[])[];
}

function edgeOf(term: string, position: number): string {
  return `${position} ${term}`;
}

/** The stretches as typed, as one path. */
function typedPath(stretches: readonly QueryStretch[]): QueryPath {
  const terms: PathTerm[] = [];
  let length = 0;
  for (const [index, { gap, paths }] of stretches.entries()) {
    if (index > 0) length += gap;
    for (const { term, position } of paths[0].terms) terms.push({ term, position: length + position });
    length += paths[0].length;
  }
  return { terms, length };
}

function spellings(stretches: readonly QueryStretch[]): readonly QueryPath[] {
  if (stretches.length === 0) return [];
  return stretches.length === 1 ? stretches[0].paths : [typedPath(stretches)];
}

function buildTrie(groups: readonly (readonly string[])[], analyze: (entry: string) => QueryStretch[]): Node {
  const root: Node = { edges: new Map(), groups: [] };
  for (const group of groups) {
    const members = distinctPaths(group.flatMap((entry) => spellings(analyze(entry))));
    for (const member of members) {
      let node = root;
      for (const { term, position } of member.terms) {
        const edge = edgeOf(term, position);
        const next = node.edges.get(edge) ?? { edges: new Map(), groups: [] };
        node.edges.set(edge, next);
        node = next;
      }
      node.groups.push(members);
    }
  }
  return root;
}

/** The longest entry that the stretches from `first` on spell, with the index of its last stretch. */
function longestEntry(root: Node, stretches: readonly QueryStretch[], first: number): [Node, number] | undefined {
  let found: [Node, number] | undefined;
  let node: Node | undefined = root;
  for (let index = first, offset = 0; node && index < stretches.length; index++) {
    const { gap, paths } = stretches[index];
    if (index > first) offset += gap;
    for (const { term, position } of paths[0].terms) node = node?.edges.get(edgeOf(term, offset + position));
    offset += paths[0].length;
    if (node && node.groups.length > 0) found = [node, index];
  }
  return found;
}

/**
 * Gives a query every other member of a group as a further path. Documents are indexed as they are written, which is
 * the only way for members of different lengths to keep phrases and offsets right. `analyze` runs the earlier steps.
 */
export function synonymsPass(groups: readonly (readonly string[])[], analyze: (entry: string) => QueryStretch[]): Pass {
  const trie = lazy(() => buildTrie(groups, analyze));
  return {
    filterQuery(stretches): QueryStretch[] {
      const expanded: QueryStretch[] = [];
      for (let first = 0; first < stretches.length; first++) {
        const entry = longestEntry(trie(), stretches, first);
        if (!entry) {
          expanded.push(stretches[first]);
          continue;
        }
        const [node, last] = entry;
        const paths = distinctPaths([...spellings(stretches.slice(first, last + 1)), ...node.groups.flat()]);
        expanded.push({ start: stretches[first].start, end: stretches[last].end, gap: stretches[first].gap, paths });
        first = last;
      }
      return expanded;
    },
  };
}
