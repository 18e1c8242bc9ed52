// Messages for a thread that sleeps until the next one comes, where waiting for an event would let other work in.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

export interface Mailbox {
  port: MessagePort;
  /** Counts what has been posted to the sleeper. */
  posted: Int32Array;
}

const TICK_MS = 100;

/** The far end goes to the other thread, with its port in the transfer list. */
export function openMailbox(): { near: Mailbox; far: Mailbox } {
  const { port1, port2 } = new MessageChannel();
  const posted = new Int32Array(new SharedArrayBuffer(4));
  return { near: { port: port1, posted }, far: { port: port2, posted } };
}

export function postAndWake({ port, posted }: Mailbox, message: unknown): void {
  port.postMessage(message);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

/** Null after `limitMs`, since a thread's death wakes nobody. `tick` is called often, and may throw to cancel. */
export function sleepUntilMessage<Message>(
  { port, posted }: Mailbox,
  limitMs: number,
  tick?: () => void,
): Message | null {
  for (let waitedMs = 0; waitedMs <= limitMs;) {
    const count = Atomics.load(posted, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message as Message;
    if (Atomics.wait(posted, 0, count, TICK_MS) !== 'timed-out') continue;
    waitedMs += TICK_MS;
    tick?.();
  }
  return null;
}
