import { C, type Counts, H, N, O } from './alphabet.js';
import { ELEMENTS } from './elements.js';

const NITROGEN = ELEMENTS.N.mass;
const OXYGEN = ELEMENTS.O.mass;
const HYDROGEN_DEFECT = ELEMENTS.H.mass - 1;

/**
 * Visits every CHNO formula with a mass in [low, high] and counts from `min` to `max`.
 *
 * Only N and O are looped over. What remains is 12c + h + 0.007825h, so its whole part k = 12c + h and its mass
 * defect give h directly: h is the defect over 0.007825, and h ≡ k (mod 12). That costs O(N·O) steps a mass, honours
 * any bounds and needs no table. Callers enumerate the rarer elements and pass the mass that those leave.
 */
export function decomposeChno(
  low: number,
  high: number,
  min: Counts,
  max: Counts,
  visit: (c: number, h: number, n: number, o: number) => void,
): void {
  const minH = min[H];
  const maxH = max[H];
  const largestDefect = Math.min(maxH, high) * HYDROGEN_DEFECT;
  const width = high - low;
  for (let n = min[N]; n <= max[N] && n * NITROGEN <= high; n++) {
    for (let o = min[O]; o <= max[O]; o++) {
      const most = high - n * NITROGEN - o * OXYGEN;
      if (most < 0) break;
      const least = most - width;
      for (let k = Math.floor(most); k >= 0 && k >= least - largestDefect; k--) {
        const fewest = Math.max(minH, Math.ceil((least - k) * (1 / HYDROGEN_DEFECT)) | 0);
        const last = Math.min(maxH, k, ((most - k) * (1 / HYDROGEN_DEFECT)) | 0);
        if (fewest > last) continue;
        for (let h = fewest + ((k - fewest) % 12); h <= last; h += 12) {
          const c = ((k - h) / 12) | 0;
          if (c >= min[C] && c <= max[C]) visit(c, h, n, o);
        }
      }
    }
  }
}
