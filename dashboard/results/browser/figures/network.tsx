import { scaleLinear } from 'd3-scale';
import { zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Route, updateQuery } from '../../../common/browser/route.js';
import type { Answer } from '../../queries/index.js';
import { formatMz } from '../chemistry.js';
import { compoundAddress, pairAddress, shortened, titleOf } from '../links.js';
import { type Captions, Figure } from './figure.js';
import { ramp, RampLegend } from './legend.js';
import { layOutNetwork, type NetworkLayout } from './network-layout.js';

const LEGEND_HEIGHT = 52;
const MAX_FITTED_SCALE = 1.25;
/** Below this, names would be too small to read. */
const NAMED_SCALE = 0.6;

/** The darkest shades would vanish on dark paper. */
const nodeColour = (share: number): string => ramp(0.2 + 0.8 * share);

function graphOf({ nodes, edges }: NetworkLayout, shareOf: (mz: number) => number, focus?: string): VNode {
  return (
    <>
      {edges.map(({ source, target, similarity }) => {
        const ends = { x1: source.x, y1: source.y, x2: target.x, y2: target.y };
        const difference = formatMz(Math.abs(source.precursorMz - target.precursorMz));
        const tip = `Similarity ${similarity.toFixed(3)}, Δm/z ${difference}\n${titleOf(source)}\n${titleOf(target)}`;
        return (
          <a class="link" href={pairAddress(source.id, target.id)} tabindex={-1} data-tip={tip}>
            <line class="target" {...ends} />
            <line class="stroke" {...ends} stroke-width={0.8 + 4 * similarity ** 2} />
          </a>
        );
      })}
      {nodes.map((node) => (
        <a
          class={node.id === focus ? 'member pointed' : 'member'}
          href={compoundAddress(node.id)}
          aria-label={titleOf(node)}
          data-tip={`${titleOf(node)}\n${node.formula} ${node.adduct}\nm/z ${formatMz(node.precursorMz)}`}
        >
          <circle cx={node.x} cy={node.y} r="13" fill={nodeColour(shareOf(node.precursorMz))} />
        </a>
      ))}
    </>
  );
}

function namesOf({ nodes }: NetworkLayout): VNode {
  return (
    <g class="centred haloed names">
      {nodes.map((node) => (
        <text x={node.x} y={node.y + 27}>
          {shortened(titleOf(node), 17)}
        </text>
      ))}
    </g>
  );
}

/** The address holds the view as `at`: the point of the layout in the middle, and its scale. */
function wantedView({ nodes }: NetworkLayout, { at, focus }: Route['query']): number[] | undefined {
  const given = at?.split('_').map(Number);
  if (given?.length === 3 && given.every(Number.isFinite)) return given;
  const focused = nodes.find(({ id }) => id === focus);
  return focused && [focused.x, focused.y, 1];
}

interface NetworkFigureProps extends Captions, Pick<Route, 'query'> {
  components: Answer<'network'>['components'];
}

/** Nodes open their compounds, and edges their pairs. */
export function NetworkFigure({ components, query, ...captions }: NetworkFigureProps): VNode {
  const { focus } = query;
  const layout = useMemo(() => layOutNetwork(components), [components]);
  const masses = layout.nodes.map(({ precursorMz }) => precursorMz);
  const shareOf = scaleLinear([Math.min(...masses), Math.max(...masses)], [0, 1]).nice();
  const [low, high] = shareOf.domain().map(String);
  // Zooming then changes one attribute, and leaves thousands of elements alone.
  const [graph, names] = useMemo(() => [graphOf(layout, shareOf, focus), namesOf(layout)], [layout, focus]);
  const wanted = wantedView(layout, query);

  return (
    <Figure {...captions}>
      {(width) => {
        const height = Math.max(480, innerHeight - 250);
        const room = height - LEGEND_HEIGHT;
        const scale = Math.min(MAX_FITTED_SCALE, (width - 24) / layout.width, room / layout.height);
        const fitted = zoomIdentity
          .translate((width - scale * layout.width) / 2, (room - scale * layout.height) / 2)
          .scale(scale);
        const [x, y] = wanted ? fitted.apply([wanted[0], wanted[1]]) : [0, 0];
        const start =
          wanted &&
          zoomIdentity
            .translate(width / 2, room / 2)
            .scale(Math.max(1, wanted[2] / scale))
            .translate(-x, -y);
        function onMoved(transform: ZoomTransform): void {
          const middle = fitted.invert(transform.invert([width / 2, room / 2])).map(Math.round);
          updateQuery({
            at: transform.k > 1 || focus ? [...middle, (transform.k * scale).toFixed(3)].join('_') : undefined,
          });
        }
        return {
          height,
          zoom: { maxScale: 3 / scale, takesWheel: true, start, onMoved },
          draw: ({ transform }) => (
            <>
              <g transform={`${transform.toString()} ${fitted.toString()}`}>
                {graph}
                {transform.k * scale >= NAMED_SCALE && names}
              </g>
              <rect class="paper" y={room} width="200" height={LEGEND_HEIGHT} />
              <RampLegend x={16} y={room + 20} title="Precursor m/z" {...{ low, high }} colourAt={nodeColour} />
            </>
          ),
        };
      }}
    </Figure>
  );
}
