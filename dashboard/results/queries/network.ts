import { z } from 'zod';
import { buildNetwork, type Edge } from '../../../core/network/network.js';
import { networkSettings } from '../../../core/network/settings.js';
import { query, wholeNumber } from './query.js';

/** As many as a browser lays out in about a second, and a person can still tell apart. */
const NODES_PER_PAGE = 800;
const MAX_COMPONENT_SIZE = 500;

function pagesOf(components: number[][]): number[][][] {
  const pages: number[][][] = [[]];
  let nodes = 0;
  for (const members of components) {
    if (nodes + members.length > NODES_PER_PAGE) {
      pages.push([]);
      nodes = 0;
    }
    pages[pages.length - 1].push(members);
    nodes += members.length;
  }
  return pages;
}

/** One page of the network's components, largest first: the given one, or else the one that holds `focus`. */
export const network = query(
  {
    minSimilarity: z.coerce.number().min(0).max(1).optional(),
    topK: wholeNumber.min(1).optional(),
    maxComponentSize: wholeNumber.min(2).max(MAX_COMPONENT_SIZE).optional(),
    page: wholeNumber.min(1).optional(),
    focus: z.string().optional(),
  },
  async (catalog, { page: wanted, focus, ...thresholds }) => {
    const compounds = await catalog.compounds();
    const settings = networkSettings.parse(thresholds);
    const { edges, components } = buildNetwork(await catalog.neighbors(compounds.length), settings);
    const singletons = components.filter((members) => members.length === 1).length;
    const pages = pagesOf(components);
    const focused = pages.findIndex((shown) => shown.flat().some((index) => compounds[index].id === focus));
    const page = Math.min(pages.length, wanted ?? Math.max(1, focused + 1));
    const edgesFrom = compounds.map((): Edge[] => []);
    for (const edge of edges) edgesFrom[edge.a].push(edge);
    return {
      settings,
      maxComponentSize: MAX_COMPONENT_SIZE,
      page,
      pageCount: pages.length,
      edgeCount: edges.length,
      familyCount: components.length - singletons,
      singletons,
      components: pages[page - 1].map((members) => {
        const places = new Map(members.map((index, place) => [index, place]));
        return {
          nodes: members.map((index) => compounds[index]),
          edges: members
            .flatMap((index) => edgesFrom[index])
            .map(({ a, b, similarity }) => ({ a: places.get(a)!, b: places.get(b)!, similarity })),
        };
      }),
    };
  },
);
