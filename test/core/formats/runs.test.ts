import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeLinear, decodePositiveIntegers, decodeShortLogged } from '../../../core/formats/parsers/numpress.js';
import { notes, read } from '../../support/reading.js';
import { binaryArray, doubles, mzml, mzmlScan, PEAKS, SPECTRUM_SAMPLES, term } from '../../support/samples.js';

const survey = (seconds: number, height: number, polarity = 1) =>
  mzmlScan({ level: 1, seconds, polarity, peaks: { mz: [150.05, 195.0877, 196.0905], intensity: [5, height, 9] } });

test('scans group by precursor, polarity and retention time', () => {
  const scans = [
    { seconds: 90 },
    { seconds: 91, polarity: -1 },
    { seconds: 92, mz: 195.1234 },
    { seconds: 105, mz: 195.0881 },
    { seconds: 120 },
    { seconds: 300 },
  ];
  const { compounds } = read(mzml(...scans.map(mzmlScan)));
  expect(compounds.map(({ ms2 }) => ms2.length)).toEqual([3, 1, 1, 1]);
});

test('the isotope pattern is from the MS1 scan of the same polarity before the strongest MS2 scan', () => {
  const strong = mzmlScan({ seconds: 96, peaks: { ...PEAKS, intensity: [1200, 9990] } });
  const { compounds, skipped } = read(mzml(survey(87, 100), mzmlScan(), survey(93, 200), survey(94, 300, -1), strong));
  expect(compounds).toMatchObject([
    { retentionTimeSeconds: 96, ms1: { mz: [195.0877, 196.0905], intensity: [200, 9] } },
  ]);
  expect(notes(skipped)).toEqual([expect.stringMatching(/scan 94: MS1 spectrum/)]);
});

describe('numpress', () => {
  const scaled = (scale: number, hex: string) => Buffer.concat([doubles([scale]).swap64(), Buffer.from(hex, 'hex')]);

  test('worked examples', () => {
    // 1000 and 2000, then the differences +3 (half bytes 7 3), -2 (f e) and 0 (8), and padding.
    expect(decodeLinear(scaled(100, 'e8030000d007000073fe80'))).toEqual([10, 20, 30.03, 40.04, 50.05]);
    expect(decodePositiveIntegers(Buffer.from('687857e3', 'hex'))).toEqual([0x78, 0, 0x3e7]);
    expect(decodeShortLogged(scaled(1000, '0000e803'))).toEqual([0, expect.closeTo(Math.E - 1, 9)]);
  });

  test.each([term(1002747), term(1002313) + term(1000574)])('with zlib, as %s', (terms) => {
    const arrays =
      binaryArray(term(1000514) + term(1000523), doubles(PEAKS.mz)) +
      binaryArray(term(1000515) + terms + term(1000521), deflateSync(Buffer.from('68757e30', 'hex')));
    expect(read(mzml(mzmlScan({ arrays }))).compounds).toMatchObject([{ ms2: [PEAKS] }]);
  });
});

test.each([
  [binaryArray(term(1000514) + term(1000523) + term(1000574), doubles([1])), 'unreadable binary array'],
  [binaryArray(term(1000514) + term(1000523), doubles([1])), '1 m/z values and 0 intensities'],
  [binaryArray(term(1000514) + term(1, '', 'name="new compression"'), doubles([1])), '"new compression" is not'],
  [binaryArray(term(1000514) + term(1000523) + term(1000574), deflateSync(Buffer.alloc(33e6))), 'inflates past'],
])('a bad array costs only its scan, case %#', (arrays, reason) => {
  const { compounds, skipped } = read(mzml(mzmlScan({ arrays }), mzmlScan({ seconds: 300 })));
  expect(compounds).toHaveLength(1);
  expect(skipped).toMatchObject([{ position: 'line 3, scan 90', reason: expect.stringContaining(reason) }]);
});

test('a truncated run keeps its whole scans', () => {
  const text = mzml(mzmlScan(), mzmlScan({ seconds: 300 }));
  expect(notes(read(text.slice(0, -80)).skipped)).toEqual([
    'line 6, scan 300: truncated record: the file ends inside it',
  ]);
  expect(notes(read(text.slice(0, -14)).skipped)).toEqual(['line 9: truncated file: it ends inside <run>']);
  expect(read(text.slice(0, -80)).compounds).toHaveLength(1);
});

test('nested mzXML scans are read one by one', () => {
  const scan = /<scan[^]*<\/scan>/.exec(SPECTRUM_SAMPLES.mzXML)![0].replace('"+"', '"-"');
  const text = `<mzXML>${scan.replace('</scan>', `${scan.replace('msLevel="2"', 'msLevel="3"')}</scan>`)}</mzXML>`;
  expect(read(text)).toMatchObject({ recordCount: 2, compounds: [{ polarity: -1, ms2: [PEAKS] }] });
});

test('declared entities are not expanded', () => {
  const text = `<!DOCTYPE mzML [<!ENTITY mass "195.0877">]>\n${mzml(mzmlScan()).replace('195.0877', '&mass;').replace(/.*\n/, '')}`;
  expect(read(text).skipped).toMatchObject([{ reason: 'unreadable precursor m/z: "&mass;"' }]);
});
