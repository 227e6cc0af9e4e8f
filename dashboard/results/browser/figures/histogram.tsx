import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { counted, formatCount } from '../../../common/browser/format.js';
import { Figure } from './figure.js';

const HEIGHT = 160;
const BARS = 24;
const MARGIN = { left: 48, right: 22, top: 8, bottom: 28 };

/** Each bar counts the values from its edge up to the next. */
function edgesOf(values: number[], whole: boolean): number[] {
  if (!whole) return scaleLinear().ticks(BARS);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const bars = Math.min(BARS, high + 1 - low);
  return scaleLinear([low, high + 1], [0, 1])
    .nice(bars)
    .ticks(bars);
}

/** Of whole numbers, or else of shares from 0 to 1. */
export function Histogram({
  title,
  values,
  whole = false,
}: {
  title: string;
  values: number[];
  whole?: boolean;
}): VNode {
  const edges = edgesOf(values, whole);
  const counts = edges.slice(1).map(() => 0);
  for (const value of values)
    counts[
      Math.min(
        counts.length - 1,
        edges.findLastIndex((edge) => edge <= value),
      )
    ]++;
  const y = scaleLinear([0, Math.max(...counts)], [HEIGHT - MARGIN.bottom, MARGIN.top]).nice(3);

  function draw(width: number): VNode {
    const x = scaleLinear([edges[0], edges[edges.length - 1]], [MARGIN.left, width - MARGIN.right]);
    return (
      <>
        {y
          .ticks(3)
          .filter(Number.isInteger)
          .map((tick) => (
            <g transform={`translate(0 ${y(tick)})`}>
              <line class="grid" x1={MARGIN.left} x2={width - MARGIN.right} />
              <text class="faint ending" x={MARGIN.left - 8} y="4">
                {formatCount(tick)}
              </text>
            </g>
          ))}
        {counts.map((count, i) => (
          <rect
            class="bar"
            x={x(edges[i]) + 1}
            width={Math.max(1, x(edges[i + 1]) - x(edges[i]) - 2)}
            y={y(count)}
            height={y(0) - y(count)}
            rx="1.5"
            data-tip={`${counted(count, 'compound')}\nfrom ${edges[i]} to below ${edges[i + 1]}`}
          />
        ))}
        {x
          .ticks(6)
          .filter((tick) => !whole || Number.isInteger(tick))
          .map((tick) => (
            <text class="faint centred" x={x(tick)} y={HEIGHT - 11}>
              {tick}
            </text>
          ))}
      </>
    );
  }
  return (
    <Figure title={title} file={title}>
      {(width) => ({ height: HEIGHT, draw: () => draw(width) })}
    </Figure>
  );
}
