import type { Peaks } from '../../compound.js';
import { ppmUnit } from './tolerance.js';

export interface MergedPeak {
  mz: number;
  intensity: number;
  /** The share of the spectra that show it. */
  support: number;
}

interface RawPeak {
  mz: number;
  intensity: number;
  spectrum: number;
  /** Its place in the order of m/z. */
  place: number;
  merged: boolean;
}

/**
 * Merges the spectra of one compound, by ascending m/z. From the strongest peak down, each takes in its neighbours
 * within the window, also those of its own spectrum: a weak TOF peak is often split in two.
 */
export function mergeSpectra(spectra: Peaks[], tolerancePpm: number): MergedPeak[] {
  const byMz = poolPeaks(spectra);
  const merged: MergedPeak[] = [];
  for (const leader of byMz.toSorted((a, b) => b.intensity - a.intensity)) {
    if (leader.merged) continue;
    const window = tolerancePpm * Math.max(ppmUnit(leader.mz), 1.8e-6 * leader.mz);
    let place = leader.place;
    while (place > 0 && byMz[place - 1].mz >= leader.mz - window) place--;
    const seenIn = new Set<number>();
    let [intensity, moment] = [0, 0];
    for (; place < byMz.length && byMz[place].mz <= leader.mz + window; place++) {
      const peak = byMz[place];
      if (peak.merged) continue;
      peak.merged = true;
      seenIn.add(peak.spectrum);
      intensity += peak.intensity;
      moment += peak.intensity * peak.mz;
    }
    const mz = Math.round((moment / intensity) * 1e6) / 1e6;
    merged.push({ mz, intensity, support: seenIn.size / spectra.length });
  }
  return merged.sort((a, b) => a.mz - b.mz);
}

function poolPeaks(spectra: Peaks[]): RawPeak[] {
  const usable = spectra.map(({ mz, intensity }, spectrum) =>
    mz
      .map((value, i): RawPeak => ({ mz: value, intensity: intensity[i], spectrum, place: 0, merged: false }))
      .filter((peak) => peak.mz >= 1 && peak.intensity > 0 && Number.isFinite(peak.mz + peak.intensity)),
  );
  const heights = usable.map((peaks) => peaks.reduce((height, peak) => Math.max(height, peak.intensity), 0));
  // Equal base peaks mean that each spectrum was scaled by itself; equal sums come closer to what was measured.
  const prescaled = heights.every((height) => height === heights[0]);
  const highest = heights.reduce((a, b) => Math.max(a, b), 0);
  for (const peaks of usable) {
    const total = prescaled ? peaks.reduce((sum, peak) => sum + peak.intensity / highest, 0) : 1;
    for (const peak of peaks) peak.intensity = peak.intensity / highest / total;
  }
  const byMz = usable.flat().filter((peak) => peak.intensity > 1e-12);
  byMz.sort((a, b) => a.mz - b.mz).forEach((peak, place) => (peak.place = place));
  return byMz;
}
