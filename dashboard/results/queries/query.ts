import { z } from 'zod';
import { UsageError } from '../../../core/errors.js';
import type { Catalog } from '../catalog.js';

/** Its parameters come as text, from an address. */
export type Query<Answer> = (catalog: Catalog, parameters: unknown) => Promise<Answer>;

export function query<Shape extends z.ZodRawShape, Answer>(
  shape: Shape,
  answer: (catalog: Catalog, parameters: z.output<z.ZodObject<Shape>>) => Promise<Answer>,
): Query<Answer> {
  const schema = z.object(shape);
  return (catalog, parameters) => {
    const parsed = schema.safeParse(parameters);
    if (parsed.success) return answer(catalog, parsed.data);
    const [{ path, message }] = parsed.error.issues;
    throw new UsageError(`The address has a wrong "${path.join('.')}". ${message}.`);
  };
}

export const wholeNumber = z.coerce.number().int().nonnegative();
export const pageNumber = wholeNumber.min(1).default(1);

export interface Paging {
  page: number;
  pageCount: number;
  /** The rows of this page, of `total`. */
  from: number;
  to: number;
  total: number;
}

const ROWS_PER_PAGE = 50;

export function paging(total: number, wanted: number): Paging {
  const pageCount = Math.max(1, Math.ceil(total / ROWS_PER_PAGE));
  const page = Math.min(wanted, pageCount);
  return { page, pageCount, from: (page - 1) * ROWS_PER_PAGE, to: Math.min(total, page * ROWS_PER_PAGE), total };
}
