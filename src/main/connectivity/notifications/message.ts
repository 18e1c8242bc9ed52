import type { Mode } from '../../../shared/desk/events';

/** What goes by mail or to a webhook. It is plain text, and holds no market data. */
export interface Message {
  /** The same at every try, so that a receiver can drop a repeat. */
  id: string;
  kind: 'alerts' | 'summary' | 'problems' | 'test';
  mode: Mode;
  title: string;
  lines: string[];
  /** The path of a file that goes with a mail. */
  attachment?: string;
  /** Further fields for a program behind the webhook. */
  data?: object;
}

const MAX_LINE_LENGTH = 1000;

/** Typed text must not start a line or a header of its own, or turn round the text beside it. */
export function oneLine(text: string): string {
  const plain = text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, ' ');
  return plain.length > MAX_LINE_LENGTH ? `${plain.slice(0, MAX_LINE_LENGTH)}…` : plain;
}

export function subjectOf({ mode, title }: Message): string {
  return oneLine(`Bestfive${mode === 'practice' ? ' (simulated)' : ''}: ${title}`);
}
