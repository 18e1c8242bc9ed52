/** A fault in what the user supplied, as opposed to a bug. Its message is fit to show as it stands. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** What was asked for can be done, but is probably not what was meant. The message says why. */
export class Question extends InputError {}

/** It goes through once the caller has said why, for the record. */
export class ReasonWanted extends Question {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
