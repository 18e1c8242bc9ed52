export class Signal<Value = undefined> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** Returns what removes the listener. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of this.listeners) listener(value);
  }
}
