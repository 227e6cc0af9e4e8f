/** A failure that the user can act on. Its message is the whole story, so no stack is shown. Exit code 1. */
export class FragtreeError extends Error {
  override name = 'FragtreeError';
}

/** Options or settings that make no sense. Exit code 2. */
export class UsageError extends FragtreeError {
  override name = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
