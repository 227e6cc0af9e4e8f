import { JsonParser } from './parsers/json.js';
import { MassBankParser } from './parsers/massbank.js';
import { MgfParser } from './parsers/mgf.js';
import { MspParser } from './parsers/msp.js';
import { SiriusMsParser } from './parsers/sirius-ms.js';
import type { Parser, Sink } from './record.js';

export interface Format {
  name: string;
  /** Matches near the start of such a file. */
  sign: RegExp;
  /** The custom for a retention time without a unit. */
  timeUnitSeconds: number;
  Parser: new (sink: Sink) => Parser;
}

/** The characters that detection needs to see. */
export const HEAD_LENGTH = 65_536;

const FORMATS: Format[] = [
  { name: 'JSON', sign: /^(?:\[\s*)?\{\s*["}]|^\[\s*\]/, timeUnitSeconds: 60, Parser: JsonParser },
  {
    name: 'MGF',
    sign: /^[ \t]*(?:(?:BEGIN|END)[ _\t]*IONS[ \t]*$|PEPMASS[ \t]*=)/im,
    timeUnitSeconds: 1,
    Parser: MgfParser,
  },
  {
    name: 'MassBank',
    sign: /^[ \t]*(?:RECORD_TITLE|(?:CH|AC|MS|PK)\$\w+)[ \t]*:/im,
    timeUnitSeconds: 60,
    Parser: MassBankParser,
  },
  { name: 'SIRIUS .ms', sign: /^[ \t]*>(?:compound|parentmass)\s/im, timeUnitSeconds: 1, Parser: SiriusMsParser },
  {
    name: 'MSP',
    sign: /^[ \t]*(?:Num[ _]?Peaks[ \t]*[:=]|Precursor[ _]?m\/?z[ \t]*:)/im,
    timeUnitSeconds: 60,
    Parser: MspParser,
  },
];

/** The format whose sign comes first in the file. The file's name plays no part. */
export function detectFormat(head: string): Format | undefined {
  const text = head.slice(0, HEAD_LENGTH).trimStart();
  const found = FORMATS.map((format) => ({ format, at: text.search(format.sign) })).filter(({ at }) => at >= 0);
  return found.sort((a, b) => a.at - b.at)[0]?.format;
}
