import { onTestFinished } from 'vitest';
import { ViewServer } from '../../src/main/core/view-server';
import type { Rig } from '../../src/main/hosts/practice/rig';

/** A window on the rig's terminal, through the same view server as a real one. */
export function windowOn({ clock, core }: Rig) {
  const views = new ViewServer(clock, core.registry);
  onTestFinished(views.stop);
  views.badMessage.on((reason) => core.recordBadMessage('renderer', reason));
  const received: { type: string; id?: number; message?: string; updates?: { view: unknown }[] }[] = [];
  const connection = views.connect({ send: (text) => received.push(JSON.parse(text)) });
  const send = (message: object) => connection.receive(JSON.stringify(message));
  let id = 0;
  const call = ({ name }: { name: string }, params: object) =>
    send({ type: 'call', id: ++id, method: name, params });
  return { views, connection, received, send, call };
}
