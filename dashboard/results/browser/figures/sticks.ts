import type { SVGAttributes } from 'preact';
import type { Peaks } from '../../../../core/compound.js';
import type { FragmentationTree } from '../../../../core/trees/tree.js';

/** Links the figures of a view: what shares a key lights up together. A key is a fragment, or a step of an alignment. */
export interface Pointing {
  key: number | undefined;
  onPoint(key: number | undefined): void;
  onSelect?(key: number): void;
}

export function pointingHandlers(pointing: Pointing, key: number | undefined): SVGAttributes<SVGGElement> {
  if (key === undefined) return {};
  const [enter, leave] = [key, undefined].map((pointed) => () => pointing.onPoint(pointed));
  return {
    onPointerEnter: enter,
    onFocus: enter,
    onPointerLeave: leave,
    onBlur: leave,
    onClick: () => pointing.onSelect?.(key),
    onKeyDown: (event) => event.key === 'Enter' && pointing.onSelect?.(key),
  };
}

/** A peak as it is drawn. */
export interface Stick {
  mz: number;
  intensity: number;
  /** Of the fragment that explains it. */
  formula?: string;
  key?: number;
  /** A class that gives its colour. */
  colour?: string;
}

/** The spectrum's peaks and the tree's. A tree from elsewhere may have no intensities; its peaks are drawn alike. */
export function sticksOf(
  { tree, peaks }: { tree: FragmentationTree; peaks?: Peaks },
  styleOf: (fragment: number) => Pick<Stick, 'key' | 'colour'>,
): Stick[] {
  const sticks = new Map<number, Stick>(peaks?.mz.map((mz, i) => [mz, { mz, intensity: peaks.intensity[i] }]));
  for (const { id, mz, intensity = 1, molecularFormula } of tree.fragments) {
    if (intensity > 0) sticks.set(mz, { mz, intensity, formula: molecularFormula, ...styleOf(id) });
  }
  return [...sticks.values()];
}
