import { onTestFinished } from 'vitest';
import { ViewServer } from '../../src/main/core/view-server';
import type { Rig } from '../../src/main/hosts/practice/rig';

/** A window on the rig's terminal, through the same view server as a real one. */
export function windowOn(rig: Rig) {
  const { clock, core } = rig;
  const views = new ViewServer(clock, core.registry);
  onTestFinished(views.stop);
  views.badMessage.on((reason) => core.recordBadMessage('renderer', reason));
  const received: { type: string; id?: number; message?: string; updates?: { view: unknown }[] }[] = [];
  const connection = views.connect({ send: (text) => received.push(JSON.parse(text)) });
  const send = (message: object) => connection.receive(JSON.stringify(message));
  let id = 0;
  const call = ({ name }: { name: string }, params: object) =>
    send({ type: 'call', id: ++id, method: name, params });
  /** Calls, waits for the venue, and gives the core's answer. */
  async function answerTo({ name }: { name: string }, params: object, more: object = {}) {
    const asked = ++id;
    send({ type: 'call', id: asked, method: name, params, ...more });
    const answer = () => received.find((it) => it.id === asked);
    while (!answer()) await rig.settle();
    await rig.settle();
    return answer();
  }
  return { answerTo, views, connection, received, send, call };
}

/** A window with a person at it, to whom the core puts its questions. */
export function personAt(rig: Rig) {
  const window = windowOn(rig);
  window.send({ type: 'alive' });
  return window;
}
