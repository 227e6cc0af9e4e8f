import { ApplicationFailure } from '@temporalio/common';
import { z } from 'zod';

/** Fails for good on bad input. Temporal would retry a plain `ZodError`, in a workflow even for ever. */
export function checked<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw ApplicationFailure.nonRetryable(`invalid input: ${z.prettifyError(parsed.error)}`, 'InvalidInput');
}
