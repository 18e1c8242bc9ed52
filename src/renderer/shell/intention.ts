// Which presses are one intention. The page only names it; the core is what carries it out once.

/** A press this soon after the answer to the last was made before that answer could be taken in. */
const REPEAT_MS = 1500;

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export class Intention {
  private current: { id: string; subject: string; unanswered: number; doneMs: number } | null = null;

  constructor(private readonly nowMs = (): number => performance.now()) {}

  /**
   * Gives `send` the last press's id where this one is about the same subject, and the last is unanswered, has failed
   * or was answered just now. After a failure the core knows best whether it took effect.
   */
  async press<Outcome extends { ok: boolean }>(
    subject: string,
    send: (id: string) => Promise<Outcome>,
  ): Promise<Outcome> {
    const last = this.current;
    const repeats =
      last?.subject === subject && (last.unanswered > 0 || this.nowMs() < last.doneMs + REPEAT_MS);
    const current = (this.current = repeats
      ? last
      : { id: newId(), subject, unanswered: 0, doneMs: Infinity });
    current.unanswered++;
    const outcome = await send(current.id);
    current.unanswered--;
    if (outcome.ok) current.doneMs = this.nowMs();
    return outcome;
  }

  /** The person has changed the terms, so the next press means something new. */
  end(): void {
    this.current = null;
  }
}
