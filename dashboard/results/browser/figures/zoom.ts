import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface ZoomOptions {
  maxScale: number;
  /** The part of the figure that zooms. By default, all of it. */
  area?: Box;
  /** A figure that fills the view takes the wheel. Others want Ctrl or two fingers, so that the page scrolls. */
  takesWheel?: boolean;
  /** Where to look, whenever this changes. */
  start?: ZoomTransform;
  /** After the user has moved the view. */
  onMoved?: (transform: ZoomTransform) => void;
}

export interface Zoom {
  transform: ZoomTransform;
  scaleBy(factor: number): void;
  /** In pixels. */
  panBy(x: number, y: number): void;
  reset(): void;
}

export function useZoom(svg: RefObject<SVGSVGElement | null>, whole: Box, options: ZoomOptions | undefined): Zoom {
  const behavior = useMemo(() => zoom<SVGSVGElement, unknown>(), []);
  const latest = useRef(options);
  latest.current = options;
  const { area = whole, maxScale } = options ?? {};
  const corners: [[number, number], [number, number]] = [
    [area.x, area.y],
    [area.x + area.width, area.y + area.height],
  ];
  const start = behavior.constrain()(options?.start ?? zoomIdentity, corners, corners);
  const [transform, setTransform] = useState(start);

  useLayoutEffect(() => {
    if (!options) return;
    behavior
      .extent(corners)
      .translateExtent(corners)
      .scaleExtent([1, Math.max(1, options.maxScale)])
      .clickDistance(3)
      .filter((event: MouseEvent | TouchEvent) => {
        if ('touches' in event) return Boolean(options.takesWheel) || event.touches.length > 1;
        return event.type === 'wheel' ? Boolean(options.takesWheel) || event.ctrlKey || event.metaKey : !event.button;
      })
      .wheelDelta(({ deltaY, deltaMode, ctrlKey }: WheelEvent) => {
        // A pinch arrives as small steps with Ctrl, and must not make a wheel with Ctrl ten times as fast.
        const step = -deltaY * (deltaMode ? 0.05 : 0.003) * (ctrlKey ? 8 : 1);
        return Math.max(-0.5, Math.min(0.5, step));
      })
      .on('zoom', (event: D3ZoomEvent<SVGSVGElement, unknown>) => setTransform(event.transform))
      .on('end', null);
    const target = select(svg.current!).call(behavior);
    behavior.transform(target, start);
    behavior.on('end', (event: D3ZoomEvent<SVGSVGElement, unknown>) => latest.current?.onMoved?.(event.transform));
  }, [area.x, area.y, area.width, area.height, maxScale, start.toString()]);

  return {
    // After a resize, the state belongs to the old area for one render.
    transform: behavior.constrain()(transform, corners, corners),
    scaleBy: (factor) => behavior.scaleBy(select(svg.current!), factor),
    panBy: (x, y) => behavior.translateBy(select(svg.current!), x / transform.k, y / transform.k),
    reset: () => behavior.transform(select(svg.current!), zoomIdentity),
  };
}

export const ARROWS: Partial<Record<string, [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Plus, minus, 0 and the arrows. */
export function zoomByKey(view: Zoom, event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = ARROWS[event.key];
  if (arrow) view.panBy(-60 * arrow[0], -60 * arrow[1]);
  else if (event.key === '+' || event.key === '=') view.scaleBy(2);
  else if (event.key === '-') view.scaleBy(0.5);
  else if (event.key === '0') view.reset();
  else return;
  event.preventDefault();
}
