import { firstVertexOfColors, NONE } from '../graph.js';
import { type Bundles, bundlesOf } from './bundles.js';
import { type Subgraph, subgraphOf } from './subgraph.js';

/** Stands in for the rival of a required colour's only parent. Any number gives a valid bound; -Infinity gives NaN. */
const NO_RIVAL = -1e4;

/**
 * An upper bound on the weight of a colourful subtree: the Lagrangian dual of the bundle constraints.
 *
 * Let each vertex sell the use of each of its bundles at a price ≥ 0, and earn all those prices as its income. Then let
 * every colour take its best edge uv at w(uv) − price + income(v), or none, whether or not u was taken. In a real tree
 * each price paid is also earned, so the colours' values sum to at least its weight, whatever the prices.
 *
 *     r ──(−2)──▶ u ──(5)──▶ v     At price 0 for uv, the colours take nothing and uv:  0 + 5 = 5.
 *                                  At price 2, they take ru and uv:   (−2 + 2) + (5 − 2) = 3, the optimum.
 *
 * `tighten` lowers the sum by block coordinate descent, a colour at a time, in O(edges). It comes close to the bound of
 * the linear program in a few sweeps, and its prices carry over to the subproblems of a search.
 */
export class DualBound {
  readonly bundles: Bundles;
  readonly firstVertex: Int32Array;
  /** Per bundle. The root is in every tree, so its prices stay 0. */
  readonly price: Float64Array;
  /** Per vertex: the sum of its prices. */
  readonly income: Float64Array;
  /** Per colour: the value of its best choice. */
  readonly colorValue: Float64Array;
  /** Per vertex: how much the bound changes between taking and not taking it, as of the last sweep. */
  readonly margin: Float64Array;
  value = Infinity;

  /** Per vertex: its best edge, less that edge's price. */
  private readonly entry: Float64Array;
  /** Per bundle: its best edge, plus that edge's target's income. */
  private readonly offer: Float64Array;
  /** Per bundle: the best offer, less its price, that an earlier colour makes to the same colour. */
  private readonly rival: Float64Array;

  /** @param valueIfUnused per colour: 0, or -Infinity if the tree must hold it */
  constructor(
    readonly graph: Subgraph,
    readonly valueIfUnused: Float64Array = new Float64Array(graph.colorCount),
  ) {
    this.bundles = bundlesOf(graph);
    this.firstVertex = firstVertexOfColors(graph);
    this.price = new Float64Array(this.bundles.count);
    this.offer = new Float64Array(this.bundles.count);
    this.rival = new Float64Array(this.bundles.count);
    this.income = new Float64Array(graph.vertexCount);
    this.entry = new Float64Array(graph.vertexCount);
    this.margin = new Float64Array(graph.vertexCount);
    this.colorValue = new Float64Array(graph.colorCount);
  }

  /** The bound for the kept edges alone, starting from the present prices. */
  restrictedTo(keep: Uint8Array, valueIfUnused = this.valueIfUnused): DualBound {
    const part = new DualBound(subgraphOf(this.graph, keep), valueIfUnused);
    const { count, firstEdge } = this.bundles;
    for (let b = 0, next = 0; b < count; b++) {
      let e = firstEdge[b];
      while (e < firstEdge[b + 1] && !keep[e]) e++;
      if (e < firstEdge[b + 1]) part.price[next++] = this.price[b];
    }
    return part;
  }

  /** One sweep from the last colour to the root. Each colour's value grows as its possible parents get their turn. */
  tighten(): void {
    const { colorValue, offer } = this;
    for (let c = colorValue.length - 1; c > 0; c--) {
      colorValue[c] = this.valueIfUnused[c];
      this.findEntries(c);
      this.reprice(c);
      this.findOffers(c);
    }
    const { firstOut, color } = this.bundles;
    for (let b = 0; b < firstOut[1]; b++) colorValue[color[b]] = Math.max(colorValue[color[b]], offer[b]);
    this.value = colorValue.reduce((sum, value) => sum + value, 0);
  }

  private findEntries(c: number): void {
    const { entry, price, firstVertex } = this;
    const { target, weight } = this.graph;
    const { firstInto, into, firstEdge } = this.bundles;
    for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) entry[v] = -Infinity;
    for (let i = firstInto[c], last = firstInto[c + 1]; i < last; i++) {
      const b = into[i];
      for (let e = firstEdge[b], end = firstEdge[b + 1]; e < end; e++) {
        const net = weight[e] - price[b];
        if (net > entry[target[e]]) entry[target[e]] = net;
      }
    }
  }

  /**
   * Charging each child colour just its lead over the best other parent minimises the bound, but leaves ties that stall
   * the descent. So the best vertex hands half its margin down to its children, and the others raise their prices
   * towards the same level.
   */
  private reprice(c: number): void {
    const { entry, price, offer, rival, colorValue, margin, firstVertex } = this;
    const { firstOut, color } = this.bundles;
    let best = this.valueIfUnused[c];
    let second = -Infinity;
    let favorite = NONE;
    for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) {
      let value = entry[v];
      for (let b = firstOut[v], end = firstOut[v + 1]; b < end; b++) {
        price[b] = offer[b] - Math.max(rival[b], colorValue[color[b]], NO_RIVAL);
        if (price[b] > 0) value += price[b];
      }
      margin[v] = value;
      second = Math.max(second, Math.min(best, value));
      if (value <= best) continue;
      best = value;
      favorite = v;
    }
    const level = favorite === NONE ? best : Math.max(entry[favorite], (best + second) / 2);
    for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) {
      if (v === favorite) this.shiftPrices(v, level - entry[v], 0, 0);
      else this.shiftPrices(v, level - entry[v], 1, (level - margin[v]) / 2);
      margin[v] = v === favorite ? best - second : best - margin[v];
    }
  }

  /**
   * Turns v's leads into prices max(0, lead + shift), with the shift at which income + ownShare · shift = room. That sum
   * is convex and piecewise linear, so Newton's method from above ends as soon as no further price drops to zero.
   */
  private shiftPrices(v: number, room: number, ownShare: number, shift: number): void {
    const { price, offer, colorValue } = this;
    const { firstOut, color } = this.bundles;
    const end = firstOut[v + 1];
    for (let before = Infinity; ;) {
      let leads = 0;
      let positive = 0;
      for (let b = firstOut[v]; b < end; b++) {
        if (price[b] + shift <= 0) continue;
        leads += price[b];
        positive++;
      }
      if (positive === 0 || positive >= before) break;
      before = positive;
      shift = (room - leads) / (positive + ownShare);
    }
    let income = 0;
    for (let b = firstOut[v]; b < end; b++) {
      price[b] = Math.max(0, price[b] + shift);
      income += price[b];
      if (offer[b] - price[b] > colorValue[color[b]]) colorValue[color[b]] = offer[b] - price[b];
    }
    this.income[v] = income;
  }

  private findOffers(c: number): void {
    const { income, price, offer, rival } = this;
    const { target, weight, color } = this.graph;
    const { firstInto, into, firstEdge, source } = this.bundles;
    let bestOfEarlierColors = -Infinity;
    let bestSoFar = -Infinity;
    for (let i = firstInto[c], last = firstInto[c + 1], sourceColor = 0; i < last; i++) {
      const b = into[i];
      if (color[source[b]] !== sourceColor) {
        sourceColor = color[source[b]];
        bestOfEarlierColors = bestSoFar;
      }
      let best = -Infinity;
      for (let e = firstEdge[b], end = firstEdge[b + 1]; e < end; e++) {
        const gross = weight[e] + income[target[e]];
        if (gross > best) best = gross;
      }
      offer[b] = best;
      rival[b] = bestOfEarlierColors;
      if (best - price[b] > bestSoFar) bestSoFar = best - price[b];
    }
  }
}
