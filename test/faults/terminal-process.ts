// The built terminal as a process of its own, worked through the same socket as its page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { entryPath } from '../../src/main/base/paths';
import type { CoreMessage, Topic } from '../../src/shared/protocol/channel';

/** Long, because the run may share a busy machine. */
const PATIENCE_MS = 120_000;

export class TerminalProcess {
  /** What it wrote to its standard error. */
  errors = '';
  private readonly child;
  private readonly exited;
  private socket: WebSocket | null = null;
  private readonly views = new Map<string, unknown>();
  private readonly answers = new Map<number, () => void>();
  private calls = 0;

  constructor(dataDir: string, env: Record<string, string>) {
    const args = [entryPath('cli'), '--browser', '--no-open', '--data-dir', dataDir];
    this.child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
    this.child.stderr.on('data', (text) => (this.errors += text));
    this.exited = once(this.child, 'exit');
  }

  async attach() {
    const ended = this.exited.then(() => Promise.reject(new Error(`the terminal ended: ${this.errors}`)));
    const [url] = await Promise.race([once(createInterface(this.child.stdout), 'line'), ended]);
    const socket = (this.socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/bridge?')));
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => this.receive(JSON.parse(String(data))));
    socket.on('close', () => this.answers.forEach((answer) => answer()));
    await once(socket, 'open');
  }

  /** Null until the first view has come. */
  view<View>({ name }: Topic<View>, key = '') {
    const id = `${name} ${key}`;
    if (!this.views.has(id)) {
      this.views.set(id, null);
      this.socket?.send(JSON.stringify({ type: 'subscribe', topic: name, key }));
    }
    return this.views.get(id) as View | null;
  }

  /** Resolves when the call is answered or refused, or the terminal is gone. */
  call({ name }: { name: string }, params: object) {
    if (this.socket?.readyState !== WebSocket.OPEN) return Promise.resolve();
    const id = ++this.calls;
    this.socket.send(JSON.stringify({ type: 'call', id, method: name, params }));
    return new Promise<void>((resolve) => this.answers.set(id, resolve));
  }

  /** Views follow the desk by a moment, so `check` is tried until it no longer throws. */
  async eventually(check: () => void) {
    for (const endMs = performance.now() + PATIENCE_MS; ; await sleep(25)) {
      try {
        return check();
      } catch (error) {
        if (performance.now() > endMs || this.child.exitCode !== null) throw error;
      }
    }
  }

  /** Returns the exit code, or the signal that ended it. */
  async end(signal: 'SIGKILL' | 'SIGTERM') {
    this.child.kill(signal);
    const [code, by] = await this.exited;
    return code ?? by;
  }

  private receive(message: CoreMessage) {
    if (message.type !== 'views') {
      this.answers.get(message.id)?.();
      this.answers.delete(message.id);
      return;
    }
    for (const update of message.updates)
      this.views.set(`${update.topic} ${update.key}`, 'view' in update ? update.view : null);
  }
}
