import { type Constraint, sumAtMost } from '../../../ilp/program.js';
import { type ColoredGraph, sourceOf } from '../graph.js';

/** Less is the LP solver's rounding. */
const LEAST_FLOW = 1e-7;
/** Weaker cuts cost more than they bring. */
const LEAST_VIOLATION = 0.01;

interface Arc {
  from: number;
  to: number;
  capacity: number;
  flow: number;
}

/**
 * The cuts of White et al. 2015 that the fractional solution x violates, one per colour at most.
 *
 * A tree that holds colour c has a path from the root to it. So for any vertex set S that holds all of c but not the
 * root, x(edges into c) ≤ x(edges into S). The S that violates this most is a minimum cut, with x as capacities.
 */
export function violatedCuts(graph: ColoredGraph, x: Float64Array): Constraint[] {
  const { vertexCount, colorCount, color, firstEdge, target } = graph;
  const arcs: Arc[] = [];
  const arcsAt = Array.from({ length: vertexCount }, (): Arc[] => []);
  const demand = new Float64Array(colorCount);
  for (let e = 0; e < firstEdge[vertexCount]; e++) {
    if (x[e] < LEAST_FLOW) continue;
    const arc = { from: sourceOf(graph, e), to: target[e], capacity: x[e], flow: 0 };
    arcs.push(arc);
    arcsAt[arc.from].push(arc);
    arcsAt[arc.to].push(arc);
    demand[color[arc.to]] += x[e];
  }

  const cuts: Constraint[] = [];
  for (let c = 1; c < colorCount; c++) {
    if (demand[c] < LEAST_VIOLATION) continue;
    for (const arc of arcs) arc.flow = 0;
    const { flow, sinkSide } = maximumFlow(graph, arcsAt, c);
    if (flow < demand[c] - LEAST_VIOLATION) cuts.push(cutOf(graph, sinkSide, c));
  }
  return cuts;
}

/** Edmonds-Karp, searching backwards from the colour, so that the cut found is the one with the fewest vertices. */
function maximumFlow(graph: ColoredGraph, arcsAt: Arc[][], sink: number): { flow: number; sinkSide: Set<number> } {
  const sinks = [...arcsAt.keys()].filter((v) => graph.color[v] === sink);
  const spare = (arc: Arc, from: number): number => (arc.from === from ? arc.capacity - arc.flow : arc.flow);
  const otherEnd = (arc: Arc, end: number): number => (arc.from === end ? arc.to : arc.from);
  for (let flow = 0; ;) {
    const towardSink = new Map<number, Arc | undefined>(sinks.map((v) => [v, undefined]));
    for (const v of towardSink.keys()) {
      for (const arc of arcsAt[v]) {
        const u = otherEnd(arc, v);
        if (!towardSink.has(u) && spare(arc, u) > LEAST_FLOW) towardSink.set(u, arc);
      }
    }
    if (!towardSink.has(0)) return { flow, sinkSide: new Set(towardSink.keys()) };

    const path: [Arc, number][] = [];
    for (let u = 0, arc; (arc = towardSink.get(u)); u = otherEnd(arc, u)) path.push([arc, u]);
    const added = Math.min(...path.map(([arc, from]) => spare(arc, from)));
    for (const [arc, from] of path) arc.flow += arc.from === from ? added : -added;
    flow += added;
  }
}

/** Edges from outside S straight into c stand on both sides of the inequality, and cancel. */
function cutOf({ vertexCount, color, firstEdge, target }: ColoredGraph, side: Set<number>, c: number): Constraint {
  const intoColor: number[] = [];
  const intoSide: number[] = [];
  for (let u = 0; u < vertexCount && color[u] < c; u++) {
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      if (side.has(u) && color[target[e]] === c) intoColor.push(e);
      if (!side.has(u) && color[target[e]] < c && side.has(target[e])) intoSide.push(e);
    }
  }
  return sumAtMost(intoColor, intoSide);
}
