import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { HISTORY_MS, type LoadSample } from './live.js';

const SHORTEST_MS = 30_000;

/** Busy threads against all threads, since the page was opened. It stretches to its card. */
export function LoadChart({ history }: { history: LoadSample[] }): VNode {
  const [start, now] = [history[0].time, history[history.length - 1].time];
  const span = Math.min(Math.max(now - start, SHORTEST_MS), HISTORY_MS);
  const most = Math.max(...history.map(({ threads }) => threads), 1);
  const x = scaleLinear([now - span, now], [0, 100]);
  const y = scaleLinear([0, most], [100, 2]);
  const line = (key: 'threads' | 'busyThreads'): string =>
    history.map((sample) => `${x(sample.time)} ${y(sample[key])}`).join('L');
  return (
    <figure class="load-chart padded">
      <span>{most}</span>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label="Busy threads over time">
        <path class="area" d={`M${x(start)} 100L${line('busyThreads')}V100z`} />
        <path class="capacity" d={`M${line('threads')}`} />
        <path class="busy" d={`M${line('busyThreads')}`} />
      </svg>
      <figcaption class="row spread">
        <span>{span < 120_000 ? `${Math.round(span / 1000)} s` : `${Math.round(span / 60_000)} min`} ago</span>
        <span>now</span>
      </figcaption>
    </figure>
  );
}
