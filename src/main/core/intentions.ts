// One intention is carried out once, however often and from whichever window it arrives.

/** Far more than a person can make between a press and its repeat. */
const MOST_KEPT = 10_000;

export class Intentions {
  private readonly answers = new Map<string, Promise<unknown>>();

  /** A repeat gets the first answer. A refusal frees the id, so that the intention can be confirmed or overridden. */
  once(id: string, carryOut: () => Promise<unknown>): { answer: Promise<unknown>; repeated: boolean } {
    const first = this.answers.get(id);
    if (first) return { answer: first, repeated: true };
    const answer = carryOut();
    this.answers.set(id, answer);
    answer.catch(() => this.answers.delete(id));
    const [oldest = id] = this.answers.keys();
    if (this.answers.size > MOST_KEPT) this.answers.delete(oldest);
    return { answer, repeated: false };
  }
}
