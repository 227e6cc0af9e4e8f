import { LIMITS } from '../limits.js';
import { addFault, quote, type SpectrumRecord, TOO_MANY_PEAKS } from '../record.js';
import { parseNumber } from '../vocabulary/quantities.js';

const [TAB, BLANK, POINT, ZERO, NINE] = [...'\t .09'].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

export function startsWithDigit(line: string): boolean {
  const code = line.charCodeAt(0);
  return code >= ZERO && code <= NINE;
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

/**
 * Reads `123.4567 890`, the bulk of every file, without cutting a string out of it. Up to 15 digits and their power
 * of ten are both exact doubles, so their quotient is the correctly rounded value that `Number` gives.
 */
function readPlainPeak(record: SpectrumRecord, line: string): boolean {
  let mz: number | undefined;
  for (let at = 0; at < line.length; at++) {
    const start = at;
    let digits = 0;
    let point = -1;
    let isPlain = true;
    for (; at < line.length; at++) {
      const code = line.charCodeAt(at);
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === BLANK || code === TAB) break;
      else if (code === POINT && point < 0 && at > start) point = at;
      else isPlain = false;
    }
    if (at === start) continue;
    let value: number | undefined = digits / POWERS_OF_TEN[point < 0 ? 0 : at - point - 1];
    if (!isPlain) value = parseNumber(line.slice(start, at));
    else if (at - start > 15) value = Number(line.slice(start, at));
    if (value === undefined) return false;
    if (mz !== undefined) return addPeak(record, mz, value);
    mz = value;
  }
  return false;
}

/** `28 69; 29 250;`, `70:10 76:35`, `(28 69) (29 250)`, `28.1,69` and `28,1;69`. */
function splitIntoPairs(line: string): string[][] {
  const text = line.replace(/"[^"]*"?/g, (quoted) => (/^"[\d.,]+"$/.test(quoted) ? quoted.slice(1, -1) : ' ')).trim();
  if (/^[\d.,]+:/.test(text)) return text.split(/[\s;]+/).map((pair) => pair.split(':'));
  if (/^[\d.,]+\s*;/.test(text)) return [text.split(/\s*;\s*/)];
  return text.split(/[;()[\]{}]/).map((pair) => pair.trim().split(/,?\s+|(?<=\.\d{1,20}),/));
}

/** Reads a line with one peak or several. Columns after m/z and intensity are ignored. False if there is no peak. */
export function readPeaks(record: SpectrumRecord, line: string): boolean {
  if (!/^[\d("[{.+]/.test(line)) return false;
  if (readPlainPeak(record, line)) return true;
  const peaks = splitIntoPairs(line)
    .filter(([mz]) => mz !== '')
    .map(([mz, intensity = '']) => [parseNumber(mz), parseNumber(intensity)]);
  const isSound = peaks.length > 0 && peaks.flat().every((value) => value !== undefined && value >= 0);
  return isSound && peaks.every(([mz, intensity]) => addPeak(record, mz, intensity));
}

export function readPeakLine(record: SpectrumRecord, line: string, lineNumber: number): void {
  if (startsWithDigit(line) && readPlainPeak(record, line)) return;
  if (!readPeaks(record, line)) addFault(record, lineNumber, `damaged peak line: ${quote(line)}`);
}

/** Reports a peak list that is not as long as its record says. */
export function checkPeakCount(record: SpectrumRecord, isLast: boolean): void {
  const stated = parseNumber(record.fields.get('peakCount') ?? '');
  const found = record.mz.length;
  if (stated === undefined || (found <= stated && found + record.faults.length >= stated)) return;
  const counts = `${stated} peaks are stated and ${found} follow`;
  if (isLast && found < stated) record.refusal ??= `truncated record: ${counts}`;
  else record.faults.push({ position: record.position, reason: `wrong peak count: ${counts}` });
}
