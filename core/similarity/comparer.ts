import { type Aligner, createAligner } from '../alignment/index.js';
import type { FragmentationTree } from '../trees/tree.js';
import { type CodedTree, codeTrees } from './formula-code.js';
import { DEFAULT_MODEL, type SimilarityModel } from './learned/model.js';
import { LearnedSimilarity } from './learned/similarity.js';
import type { SimilaritySettings } from './settings.js';

export interface Comparison {
  /** The raw alignment score, as float32 holds it. */
  score: number;
  /** 0 to 1, rounded to six decimals. */
  similarity: number;
  /** Whether the score is proven optimal. */
  exact: boolean;
}

/** Tables hold six decimals, and a run that is read back must rank as it did when it was computed. */
export const roundSimilarity = (similarity: number): number => Math.floor(similarity * 1e6 + 0.5) / 1e6;

/** The fingerprint measure needs the whole matrix, so here it gives the plain alignment similarity. */
export async function createComparer(
  rows: readonly FragmentationTree[],
  columns: readonly FragmentationTree[],
  settings: SimilaritySettings,
  model = DEFAULT_MODEL,
): Promise<Comparer> {
  const trees = rows === columns ? rows : [...rows, ...columns];
  const aligner = await createAligner(trees, settings);
  const layout = { rowCount: rows.length, firstColumn: trees.length - columns.length };
  return new Comparer(trees, layout, aligner, settings.similarity === 'learned' ? model : undefined);
}

/** Compares the trees of two lists. It keeps state for the last row, so go row by row. */
export class Comparer {
  private readonly firstColumn: number;
  private readonly selfScores: Float64Array;
  private readonly learned?: LearnedSimilarity;
  private readonly result: Comparison = { score: 0, similarity: 0, exact: true };
  private codedTrees?: CodedTree[];

  constructor(
    private readonly trees: readonly FragmentationTree[],
    private readonly layout: { rowCount: number; firstColumn: number },
    private readonly aligner: Aligner,
    model?: SimilarityModel,
  ) {
    this.firstColumn = layout.firstColumn;
    this.selfScores = Float64Array.from(trees, (_, tree) => Math.fround(aligner.selfScore(tree)));
    if (model) this.learned = new LearnedSimilarity(this.coded.rows, this.coded.columns, model);
  }

  get coded(): { rows: CodedTree[]; columns: CodedTree[] } {
    const all = (this.codedTrees ??= codeTrees(this.trees));
    return { rows: all.slice(0, this.layout.rowCount), columns: all.slice(this.firstColumn) };
  }

  /** The next call overwrites the result. */
  compare(row: number, column: number): Comparison {
    const { result, aligner } = this;
    result.score = Math.fround(aligner.score(row, this.firstColumn + column));
    result.exact = aligner.lastExact;
    result.similarity = this.similarity(row, column, result.score);
    return result;
  }

  /** For a score that is already known. It never falls when the score rises. */
  similarity(row: number, column: number, score: number): number {
    const plain = this.plainSimilarity(row, column, score);
    return roundSimilarity(this.learned ? this.learned.similarity(row, column, plain) : plain);
  }

  /** At least `similarity`, and quicker. */
  roughBound(row: number, column: number, score: number): number {
    const plain = this.plainSimilarity(row, column, score);
    return roundSimilarity(this.learned ? this.learned.upperBound(row, column, plain) : plain);
  }

  /** s(A,B) / √(s(A,A)·s(B,B)). A join counts its upper loss once for each child, so this has to be held to 1. */
  private plainSimilarity(row: number, column: number, score: number): number {
    if (score <= 0) return 0;
    return Math.min(1, score / Math.sqrt(this.selfScores[row] * this.selfScores[this.firstColumn + column]));
  }
}
