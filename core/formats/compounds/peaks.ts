import type { Peaks } from '../../compound.js';

/** The points within `[low, high]`, by ascending m/z. If that is all of them, the arrays are the given ones. */
export function sortedPeaks({ mz, intensity }: Peaks, low = 0, high = Infinity): Peaks {
  let inOrder = 0;
  for (let floor = low; inOrder < mz.length && mz[inOrder] >= floor && mz[inOrder] <= high;) floor = mz[inOrder++];
  if (inOrder === mz.length) return { mz, intensity };

  const order: number[] = [];
  mz.forEach((value, at) => value >= low && value <= high && order.push(at));
  order.sort((a, b) => mz[a] - mz[b] || intensity[a] - intensity[b]);
  return { mz: order.map((at) => mz[at]), intensity: order.map((at) => intensity[at]) };
}

export function withoutZeros(peaks: Peaks): Peaks {
  if (!peaks.intensity.includes(0) && peaks.mz[0] !== 0) return peaks;
  const isPeak = (_: number, at: number): boolean => peaks.intensity[at] > 0 && peaks.mz[at] > 0;
  return { mz: peaks.mz.filter(isPeak), intensity: peaks.intensity.filter(isPeak) };
}

/** Whether every m/z has at most this many decimals, allowing for storage as 32-bit floats. */
export function isRoundedTo({ mz }: Peaks, decimals: number): boolean {
  const scale = 10 ** decimals;
  return mz.every((value) => Math.abs(value - Math.round(value * scale) / scale) <= value * 1e-7);
}

/** The m/z of the strongest peak within `tolerance` of `mz`. */
export function strongestNear(lists: Peaks[], mz: number, tolerance: number): number | undefined {
  let best: number | undefined;
  let height = 0;
  for (const peaks of lists) {
    peaks.mz.forEach((value, at) => {
      if (Math.abs(value - mz) <= tolerance && peaks.intensity[at] > height)
        [best, height] = [value, peaks.intensity[at]];
    });
  }
  return best;
}
