// Cuts a byte stream into FIX messages. It holds one message at most, and after a garbled one finds the next.
import { InputError } from '../../../shared/base/errors';
import {
  BEGIN_STRING,
  integrityFault,
  MAX_FIX_MESSAGE_BYTES,
  parseFix,
  SOH,
  type FixMessage,
} from '../../../shared/protocol/fix/message';

const START = `8=${BEGIN_STRING}${SOH}9=`;
const MAX_LENGTH_DIGITS = 9;
const TRAILER_BYTES = '10=000|'.length;

export type Framed = { message: FixMessage; text: string } | { fault: string; text: string };

export class Framer {
  private buffer = '';

  get heldBytes(): number {
    return this.buffer.length;
  }

  push(chunk: string): Framed[] {
    this.buffer += chunk;
    const found: Framed[] = [];
    for (let next = this.next(); next; next = this.next()) found.push(next);
    return found;
  }

  /** Null where more bytes are needed. */
  private next(): Framed | null {
    const { buffer } = this;
    if (START.startsWith(buffer)) return null;
    if (!buffer.startsWith(START)) return this.skip(`bytes that are no ${BEGIN_STRING} message`);

    const afterStart = buffer.slice(START.length, START.length + MAX_LENGTH_DIGITS + 1);
    const [digits = ''] = /^\d*/.exec(afterStart) ?? [];
    if (digits === afterStart && digits.length <= MAX_LENGTH_DIGITS) return null;
    if (afterStart[digits.length] !== SOH) return this.skip('BodyLength (9) is not a number');

    const bytes = START.length + digits.length + 1 + Number(digits) + TRAILER_BYTES;
    if (bytes > MAX_FIX_MESSAGE_BYTES) return this.skip(`a message of over ${MAX_FIX_MESSAGE_BYTES} bytes`);
    if (buffer.length < bytes) return null;

    const text = buffer.slice(0, bytes);
    const fault = integrityFault(text) ?? (text.endsWith(SOH) ? null : 'CheckSum (10) has no end');
    if (fault) return this.skip(fault);
    this.buffer = buffer.slice(bytes);
    try {
      return { message: parseFix(text), text };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { fault: error.message, text };
    }
  }

  /** Goes on to the next start of a message, or to what may yet become one. */
  private skip(fault: string): Framed {
    const { buffer } = this;
    let at = buffer.indexOf(START, 1);
    if (at < 0) {
      at = Math.max(1, buffer.length - START.length);
      while (!START.startsWith(buffer.slice(at))) at++;
    }
    this.buffer = buffer.slice(at);
    return { fault, text: buffer.slice(0, at) };
  }
}
