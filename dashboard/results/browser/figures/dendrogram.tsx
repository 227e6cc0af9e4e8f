import type { VNode } from 'preact';
import type { Merge } from '../../../../core/network/linkage.js';

interface DendrogramProps {
  /** The compounds' indices, from top to bottom. */
  order: number[];
  merges: Merge[];
  /** The leaves stand at its right edge. */
  width: number;
  yOf: (position: number) => number;
}

export function Dendrogram({ order, merges, width, yOf }: DendrogramProps): VNode {
  const points = new Array<{ x: number; y: number }>(order.length);
  order.forEach((index, position) => (points[index] = { x: width, y: yOf(position + 0.5) }));
  const longest = merges.at(-1)?.distance || 1;
  const brackets = merges.map(({ left, right, distance }) => {
    const [a, b] = [points[left], points[right]];
    const x = 1 + (width - 1) * (1 - distance / longest);
    points.push({ x, y: (a.y + b.y) / 2 });
    return `M${a.x} ${a.y}H${x}V${b.y}H${b.x}`;
  });
  return <path class="axis" d={brackets.join('')} />;
}
