import { LIMITS } from '../limits.js';
import { addFault, type SpectrumRecord, TOO_MANY_PEAKS } from '../record.js';
import { quote } from '../strings.js';
import { parseNumber } from '../vocabulary/quantities.js';

export function startsWithDigit(line: string): boolean {
  return /^\d/.test(line);
}

/** False if the values make no peak. */
export function addPeak(record: SpectrumRecord, mz: number | undefined, intensity: number | undefined): boolean {
  if (mz === undefined || intensity === undefined || !(mz >= 0 && intensity >= 0 && mz + intensity < 1e100)) {
    return false;
  }
  if (record.mz.length < LIMITS.peaksPerSpectrum) {
    record.mz.push(mz);
    record.intensity.push(intensity);
  } else {
    record.refusal = TOO_MANY_PEAKS;
  }
  return true;
}

/** Beside an m/z with a decimal point, the comma in `1,234` groups thousands. */
function parsePair([mz, intensity = '']: string[]): (number | undefined)[] {
  const isGrouped = mz.includes('.') && /^\d{1,3},\d{3}$/.test(intensity);
  return [parseNumber(mz), parseNumber(isGrouped ? intensity.replace(',', '') : intensity)];
}

/** The ways to cut a line into peaks, the likeliest first. */
function* readingsOf(line: string): Generator<string[][]> {
  const text = line.replace(/"[^"]*"?/g, (quoted) => (/^"[\d.,]+"$/.test(quoted) ? quoted.slice(1, -1) : ' ')).trim();
  const columns = (pair: string): string[] => pair.trim().split(/,?\s+|(?<=\.\d{1,20}),/, 2);
  // 28 69; 29 250;   (28 69) (29 250)   28.1,69
  yield text.split(/[;()[\]{}]/).map(columns);
  // 28.1 69 C2H4;N2
  yield [columns(text)];
  // 70:10 76:35
  yield text.split(/[\s;]+/).map((pair) => pair.split(':'));
  // 28,1;69
  yield [text.split(/\s*;\s*/, 2)];
}

/** Reads a line with one peak or several. Columns after m/z and intensity are ignored. False if there is no peak. */
export function readPeaks(record: SpectrumRecord, line: string): boolean {
  if (!/^[\d("[{.+]/.test(line)) return false;
  if (!line.includes(';')) {
    const [mz, intensity] = parsePair(line.split(/\s+/, 2));
    if (addPeak(record, mz, intensity)) return true;
  }
  for (const pairs of readingsOf(line)) {
    const peaks = pairs.filter(([mz]) => mz !== '').map(parsePair);
    if (peaks.length > 0 && peaks.every((peak) => peak.every((value) => value !== undefined && value >= 0))) {
      return peaks.every(([mz, intensity]) => addPeak(record, mz, intensity));
    }
  }
  return false;
}

export function readPeakLine(record: SpectrumRecord, line: string, lineNumber: number): void {
  if (!readPeaks(record, line)) addFault(record, lineNumber, `damaged peak line: ${quote(line)}`);
}

/** Reports a peak list that is not as long as its record says. A short one where the file breaks off is refused. */
export function checkPeakCount(record: SpectrumRecord, mayBeCut: boolean): void {
  const stated = parseNumber(record.fields.get('peakCount') ?? '');
  const found = record.mz.length;
  if (stated === undefined || (found <= stated && found + record.faults.length >= stated)) return;
  const counts = `${stated} peaks are stated and ${found} follow`;
  if (mayBeCut && found < stated) record.refusal ??= `truncated record: ${counts}`;
  else record.faults.push({ position: record.position, reason: `wrong peak count: ${counts}` });
}
