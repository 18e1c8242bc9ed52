// Cuts a byte stream into FIX messages. It holds one message at most, and after a garbled one finds the next.
import { InputError } from '../../../shared/base/errors';
import {
  integrityFault,
  MAX_FIX_MESSAGE_BYTES,
  parseFix,
  SOH,
  type FixMessage,
} from '../../../shared/protocol/fix/message';

/** Of any version, so that the session can say which one the gateway speaks. */
const START = '8=FIX';
const HEAD = new RegExp(`^8=FIX[T.\\d]{1,6}${SOH}9=(\\d{1,9})${SOH}`);
const UNFINISHED_HEAD = new RegExp(`^8=FIX[T.\\d]{0,6}(${SOH}(9(=\\d{0,9})?)?)?$`);
const TRAILER_BYTES = '10=000|'.length;

/** `intact`: the length and the checksum are right, so it came as the venue wrote it. */
export type Framed = { message: FixMessage; text: string } | { fault: string; text: string; intact: boolean };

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
    if (START.startsWith(buffer) || UNFINISHED_HEAD.test(buffer)) return null;
    if (!buffer.startsWith(START)) return this.skip('bytes that are no FIX message');
    const [head, digits] = HEAD.exec(buffer) ?? [];
    if (!head) return this.skip('BeginString (8) is not followed by a number in BodyLength (9)');

    const bytes = head.length + Number(digits) + TRAILER_BYTES;
    if (bytes > MAX_FIX_MESSAGE_BYTES) return this.skip(`a message of over ${MAX_FIX_MESSAGE_BYTES} bytes`);
    if (buffer.length < bytes) return null;

    const text = buffer.slice(0, bytes);
    const fault = integrityFault(text) ?? (text.endsWith(SOH) ? null : 'CheckSum (10) has no end');
    if (fault) return this.skip(fault);
    this.buffer = buffer.slice(bytes);
    if (!text.startsWith('35=', head.length))
      return { fault: 'MsgType (35) is not the third field', text, intact: true };
    try {
      return { message: parseFix(text), text };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { fault: error.message, text, intact: true };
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
    return { fault, text: buffer.slice(0, at), intact: false };
  }
}
