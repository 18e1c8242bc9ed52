// The terminal as a host runs it: every feature, the writer's thread, the view server and a real socket.
import { setTimeout as sleep } from 'node:timers/promises';
import { serveBrowser } from '../../../src/main/hosts/browser/browser-host';
import { systemClock as clock } from '../../../src/main/base/clock';
import { Core } from '../../../src/main/core/core';
import { SettingsStore } from '../../../src/main/storage/settings-store';
import { ViewServer, type Connection } from '../../../src/main/core/view-server';
import { dialWebSocket, type Dial } from '../../../src/main/connectivity/session/transport';
import { WebSocketSession } from '../../../src/main/connectivity/session/websocket-session';
import type { RuleLibrary } from '../../../src/shared/rulebook/day-rules';
import { timed } from './timed';
import { openTerminal as openCore } from '../../../src/main/hosts/wiring/terminal';

const POLL_MS = 5;

let core: Core;
let ready: Promise<{ pullMs: number; quoteMs: number }>;
let views: ViewServer;
let renderer: Connection;
let command: { written(atMs: number): void; refused(error: Error): void };

function watchedDial(url: string): Dial {
  return (events) => {
    const transport = dialWebSocket(url)(events);
    const send = (text: string) => {
      transport.send(text);
      if (text.startsWith('{"type":"command"')) command?.written(performance.now());
    };
    return { ...transport, send };
  };
}

/** A figure is worthless if the terminal refused or dropped part of its load. */
function checkHealth() {
  const faults = [core.recorder.fault, ...core.warnings, ...(core.desk?.state.differences ?? [])];
  const fault = faults.find(Boolean);
  if (fault) throw new Error(`the terminal is not well: ${JSON.stringify(fault)}`);
}

async function until(holds: () => boolean) {
  for (; !holds(); await sleep(POLL_MS)) checkHealth();
  checkHealth();
}

/** Returns the milliseconds until the venue has taken the terminal back and, with `needsDesk`, the desk is rebuilt. */
export async function openTerminal(dataDir: string, url: string, library: RuleLibrary, needsDesk: boolean) {
  const { ms } = await timed(async () => {
    const session = new WebSocketSession({ dial: watchedDial(url), clock, participant: 'FIRM', secret: '' });
    const settings = new SettingsStore(dataDir);
    core = await openCore({
      dataDir,
      mode: 'practice',
      clock,
      settings,
      session,
      library,
    });
    await until(() => core.link.state === 'up' && (!needsDesk || core.desk?.synchronised));
  });
  const pullMs = performance.now();
  ready = until(() => core.desk?.synchronised).then(() => ({ pullMs, quoteMs: performance.now() }));
  views = new ViewServer(clock, core.registry);
  return ms;
}

/** Milliseconds from the start of the process until a pull could go, and until a quote could. */
export function readyAfter() {
  return ready;
}

export async function servePage() {
  return (await serveBrowser(views)).url;
}

/** Resolves once all up to that market time is folded and on disk. */
export async function caughtUp(venueUs: number) {
  await until(() => core.desk.state.nowUs >= venueUs);
  await core.recorder.durable();
  await core.recorder.journal.flush();
}

export function marketTime() {
  checkHealth();
  return core.desk.state.nowUs;
}

export function sealed() {
  return until(() => core.recorder.sealed).then(() => core.recorder.durable());
}

/** Milliseconds from a renderer's call reaching the core until the command is written to the socket. */
export function sendCommand(text: string) {
  renderer ??= views.connect({
    send: (reply) => reply.startsWith('{"type":"failure"') && command.refused(new Error(reply)),
  });
  return new Promise<number>((resolve, refused) => {
    command = { written: (atMs) => resolve(atMs - startMs), refused };
    const startMs = performance.now();
    renderer.receive(text);
  });
}

/** Bytes, after a full collection. `live` is what the main thread's objects and buffers take. */
export async function coreMemory() {
  // The first may only finish a collection that was under way, and keep what has died since.
  globalThis.gc();
  globalThis.gc();
  await sleep(500);
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  return { resident: rss, live: heapUsed + arrayBuffers };
}

export function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export async function closeTerminal() {
  checkHealth();
  views.stop();
  await core.close();
}
