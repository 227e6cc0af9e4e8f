import { h, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { useAnswer } from '../ask.js';
import { type Captions, Figure } from './figure.js';

const SHAPES = 'line, polygon, circle, text';
const GEOMETRY = /^(?:[xy][12]?|c[xy]|r|points|font-size|stroke-width|stroke-dasharray)$/;
const MAX_SCALE = 1.15;

/** The drawing library's colours suit white paper only. colours.css gives these roles a colour for each theme. */
const ROLES: Partial<Record<string, string>> = {
  'rgb(206,226,255)': 'kept',
  'rgb(255,128,0)': 'broken',
  'rgb(255,13,13)': 'oxygen',
  'rgb(48,80,248)': 'nitrogen',
  'rgb(0,0,0)': 'carbon',
};

/** Takes over the shapes alone, so no markup of the drawing enters the page. */
function parse(drawing: string): { box: number[]; shapes: VNode[] } {
  const svg = new DOMParser().parseFromString(
    drawing.replace(/<style>.*<\/style>/s, ''),
    'image/svg+xml',
  ).documentElement;
  const shapes = [...svg.querySelectorAll(SHAPES)].filter((shape) => !shape.classList.contains('event'));
  return {
    box: svg.getAttribute('viewBox')!.split(' ').map(Number),
    shapes: shapes.map((shape) => {
      const geometry = [...shape.attributes]
        .filter(({ name }) => GEOMETRY.test(name))
        .map(({ name, value }) => [name, value] as const);
      const role = ROLES[shape.getAttribute(shape.localName === 'line' ? 'stroke' : 'fill') ?? ''] ?? 'hetero';
      return h(shape.localName, { ...Object.fromEntries(geometry), class: role }, shape.textContent) as VNode;
    }),
  };
}

/** Centred in a box at the origin. */
export function Molecule({ drawing, width, height }: { drawing: string; width: number; height: number }): VNode {
  const { box, shapes } = useMemo(() => parse(drawing), [drawing]);
  const [x, y, ownWidth, ownHeight] = box;
  const scale = Math.min(MAX_SCALE, (width - 12) / ownWidth, (height - 12) / ownHeight);
  const centre = `translate(${width / 2} ${height / 2}) scale(${scale}) translate(${-x - ownWidth / 2} ${-y - ownHeight / 2})`;
  return (
    <g class="molecule" transform={centre}>
      {shapes}
    </g>
  );
}

interface MoleculeFigureProps extends Captions {
  smiles: string;
  /** With highlights, in place of the plain molecule. */
  drawing?: string;
  height: number;
}

export function MoleculeFigure({ smiles, drawing, height, ...captions }: MoleculeFigureProps): VNode {
  const { value, error } = useAnswer('structure', { smiles });
  const shown = drawing ?? value?.drawing;
  const draw = (width: number): VNode =>
    shown ? (
      <Molecule drawing={shown} width={width} height={height} />
    ) : (
      <text class="faint centred" x={width / 2} y={height / 2} aria-busy={!value && !error}>
        {(value ?? error) && 'The SMILES of the input cannot be drawn'}
      </text>
    );
  return <Figure {...captions}>{(width) => ({ height, draw: () => draw(width) })}</Figure>;
}
