/** A fault in what the user supplied, as opposed to a bug. Its message is fit to show as it stands. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
