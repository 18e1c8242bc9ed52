/** Kept in the system's keychain. A value never reaches the journal, a log or the renderer. */
export interface Secrets {
  get(name: string): string | null;
  set(name: string, value: string): Promise<void>;
  delete(name: string): Promise<void>;
}

/** What the program round the core offers it. */
export interface Host {
  /** Null where there is no keychain, as in the browser host. */
  readonly secrets: Secrets | null;
  /** Work that nobody has asked for yet waits for this, so that it does not slow the start. */
  readonly firstScreen?: Promise<void>;
  /** Closes the terminal and opens it on the connection that the settings now choose. Windows stay open. */
  reopen(): Promise<void>;
}

/** For a simulation or a test, which has one connection for its whole life. */
export const HEADLESS_HOST: Host = {
  secrets: null,
  reopen: () => Promise.reject(new Error('a terminal without a host cannot change its connection')),
};
