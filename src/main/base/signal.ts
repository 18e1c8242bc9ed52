export class Signal<Value = undefined> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** With `onFault`, a listener that throws stops neither the other listeners nor the sender. */
  constructor(private readonly onFault?: (error: unknown) => void) {}

  /** Returns what removes the listener. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of this.listeners) {
      try {
        listener(value);
      } catch (error) {
        if (!this.onFault) throw error;
        this.onFault(error);
      }
    }
  }
}
