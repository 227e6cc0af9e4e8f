import { FragtreeError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type Parser, type Sink, TRUNCATED } from '../record.js';
import { readJsonRecords } from './json-records.js';

const [NEWLINE, BLANK, QUOTE, BACKSLASH, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY, COMMA, COLON] = [
  ...'\n "\\{}[],:',
].map((character) => character.charCodeAt(0));

/**
 * Cuts the outermost objects out of JSON text, be it one object, an array of them or one a line, so that only one
 * is in memory at a time and a damaged one costs no other.
 */
export class JsonParser implements Parser {
  line = 1;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  /** The last character that was not white space. */
  private previous = 0;
  private isOneALine = false;
  private isArrayOpen = false;
  private hasStray = false;
  private object = '';
  private firstLine = 0;
  private count = 0;

  constructor(private readonly sink: Sink) {}

  write(text: string): void {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        if (this.isBrokenLine()) this.abandon('damaged JSON: the line ends inside its record');
        this.line++;
      } else if (this.isInString) {
        this.isInString = this.isEscaped || code !== QUOTE;
        this.isEscaped = !this.isEscaped && code === BACKSLASH;
      } else if (code <= BLANK) {
        continue;
      } else if (this.depth === 0) {
        this.readOutside(code);
        start = at;
      } else {
        this.previous = code;
        if (code === QUOTE) this.isInString = true;
        else if (code === OPEN_OBJECT || code === OPEN_ARRAY) this.descend();
        else if ((code === CLOSE_OBJECT || code === CLOSE_ARRAY) && --this.depth === 0) {
          this.emit(this.object + text.slice(start, at + 1));
        }
      }
    }
    if (this.depth > 0) this.object += text.slice(start);
    if (this.object.length > LIMITS.recordLength) {
      throw new FragtreeError(`over a limit: a JSON record of more than ${LIMITS.recordLength} characters`);
    }
  }

  end(): void {
    if (this.depth > 0) this.abandon(TRUNCATED);
    else if (this.isArrayOpen)
      this.sink.lost({ position: `line ${this.line}`, reason: 'truncated file: no closing "]"' });
  }

  /** A record that began on this line cannot go on in the next, if the ones before did not or JSON would not. */
  private isBrokenLine(): boolean {
    if (this.depth === 0 || this.firstLine !== this.line) return false;
    const mayContinue = [OPEN_OBJECT, OPEN_ARRAY, COMMA, COLON].includes(this.previous);
    return this.isInString || (this.previous !== OPEN_OBJECT && this.isOneALine) || !mayContinue;
  }

  private readOutside(code: number): void {
    if (code === OPEN_OBJECT) {
      this.depth = 1;
      this.previous = code;
      this.firstLine = this.line;
      this.hasStray = false;
      this.count++;
    } else if (code === OPEN_ARRAY || code === CLOSE_ARRAY) {
      this.isArrayOpen = code === OPEN_ARRAY;
    } else if (code !== COMMA && !this.hasStray) {
      this.sink.stray({ position: `line ${this.line}`, reason: 'text outside any record' });
      this.hasStray = true;
    }
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting) throw new FragtreeError(`over a limit: nested deeper than ${LIMITS.nesting}`);
  }

  private get position(): string {
    return this.isArrayOpen ? `line ${this.firstLine}, record ${this.count}` : `line ${this.firstLine}`;
  }

  private abandon(reason: string): void {
    this.sink.lost({ position: this.position, reason });
    this.object = '';
    this.depth = 0;
    this.isInString = this.isEscaped = false;
  }

  private emit(text: string): void {
    this.object = '';
    this.isOneALine = this.firstLine === this.line;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      try {
        value = JSON.parse(withoutPythonisms(text));
      } catch {
        return this.abandon('damaged JSON: the record is not well formed');
      }
    }
    readJsonRecords(value, this.position, this.sink);
  }
}

/** Python writes NaN and Infinity, and people leave a comma before a closing bracket. Strings stay as they are. */
function withoutPythonisms(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN|,(?=\s*[\]}])/g, (token) =>
    token.startsWith('"') ? token : token === ',' ? '' : 'null',
  );
}
