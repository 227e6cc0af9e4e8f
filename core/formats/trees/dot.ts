import { FragtreeError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type Parser, type Sink, type TreeRecord, TRUNCATED } from '../record.js';
import { adductInName } from '../vocabulary/adducts.js';
import { Fields } from '../vocabulary/fields.js';
import { parseNumber } from '../vocabulary/quantities.js';

/** A comment, a quoted string, an HTML label, an arrow, a word or any other character. */
const TOKEN =
  /\/\/.*|^#.*|\/\*[^]*?(?:\*\/|$(?![^]))|"(?:[^"\\]|\\[^]){0,5000}"|<(?:[^<>]|<[^<>]{0,500}>){0,5000}>|->|[\w.]+|\S/gm;
const NO_NODES = /^(?:graph|node|edge|subgraph)$/i;

function unquote(token: string): string {
  return token.startsWith('"') ? token.slice(1, -1).replace(/\\(["\\])/g, '$1') : token;
}

/** A label's lines, without markup. */
function linesOf(label: string): string[] {
  const text = label.startsWith('<')
    ? label
        .slice(1, -1)
        .replace(/<br[^<>]*>/gi, '\n')
        .replace(/<[^<>]*>/g, '')
    : label;
  return text
    .split(/\\[nlr]|\n/)
    .map((line) => line.trim())
    .filter(Boolean);
}

/** `C5H9NO4\n148.0610 Da, 11.14 %\n…`. Later versions of SIRIUS add the ion to the formula: `C5H9NO4 + H+`. */
function readNode(key: string, label: string): TreeRecord['nodes'][number] {
  const [first = '', ...rest] = linesOf(label);
  const details = rest.join('\n');
  const [, formula = first, ion] = /^\[?(\w+) ?([+-] ?\w+)\]?[+-]$/.exec(first) ?? [];
  const mz = /^(?:m\/z )?([\d.,]*\d)(?: ?(?:Da|m\/z)|$|, )/m.exec(details)?.[1];
  const percent = parseNumber(/(?<![\d.,])(\d[\d.,]*) ?%/.exec(details)?.[1] ?? '');
  return { key, formula, ion: ion && `M${ion}`, mz: parseNumber(mz ?? ''), intensity: percent && percent / 100 };
}

/** Graphviz trees as SIRIUS writes them: nodes labelled with their formulas, edges with their losses. */
export class DotParser implements Parser {
  line = 1;
  private text = '';

  constructor(private readonly sink: Sink) {}

  write(text: string): void {
    this.text += text;
    if (this.text.length > LIMITS.recordLength) {
      throw new FragtreeError(`over a limit: a dot file of more than ${LIMITS.recordLength} characters`);
    }
  }

  end(): void {
    let graph: string[] = [];
    let depth = 0;
    let counted = 0;
    for (const { 0: token, index } of this.text.matchAll(TOKEN)) {
      if (/^(?:\/[/*]|#)/.test(token)) continue;
      if (graph.length === 0) for (; counted < index; counted++) if (this.text[counted] === '\n') this.line++;
      graph.push(token);
      if (token === '{') depth++;
      if (token === '}' && depth > 0 && --depth === 0) {
        this.sink.tree(readGraph(graph, `line ${this.line}`));
        graph = [];
      }
    }
    if (depth > 0) this.sink.lost({ position: `line ${this.line}`, reason: TRUNCATED });
  }
}

function readGraph(tokens: string[], position: string): TreeRecord {
  const body = tokens.indexOf('{');
  const name = tokens[body - 1] ?? '';
  const id = name.startsWith('"') ? unquote(name) : undefined;
  const tree: TreeRecord = { position, id, fields: new Fields(), nodes: [], edges: [] };
  for (let at = body + 1; at < tokens.length;) {
    const chain = [tokens[at++]];
    if (!/^["\w]/.test(chain[0])) continue;
    if (tokens[at] === '=') {
      // Our own export ends the graph's label with the adduct.
      if (chain[0] === 'label') tree.fields.add('adduct', adductInName(unquote(tokens[at + 1] ?? '')) ?? '');
      at += 2;
      continue;
    }
    for (; tokens[at] === '->'; at += 2) chain.push(tokens[at + 1] ?? '');
    let label: string | undefined;
    if (tokens[at] === '[') {
      for (; at < tokens.length && tokens[at] !== ']'; at++) {
        if (/^label$/i.test(tokens[at]) && tokens[at + 1] === '=') label = unquote(tokens[at + 2] ?? '');
      }
    }
    const keys = chain.map(unquote);
    const formula = label && linesOf(label)[0];
    keys.slice(1).forEach((target, step) => tree.edges.push({ source: keys[step], target, formula }));
    if (keys.length === 1 && label !== undefined && !NO_NODES.test(chain[0])) tree.nodes.push(readNode(keys[0], label));
  }
  return tree;
}
