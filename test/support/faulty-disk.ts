import { inThreadPort, type WriterPort } from '../../src/main/storage/journal/port';
import type { Rig } from '../../src/main/hosts/practice/rig';
import type { DeskEvent } from '../../src/shared/desk/events';
import { upgraded } from '../../src/shared/desk/versions';

/** `dead` is a killed process: what it still writes goes nowhere. */
type DiskState = 'sound' | 'full' | 'hung' | 'dead';

/** The real writer, on a disk that can be made to fail. */
export class FaultyDisk implements WriterPort {
  /** The rows that the writer has reported as on disk, by position. */
  readonly acknowledged = new Map<number, DeskEvent>();
  state: DiskState = 'sound';
  private readonly port = inThreadPort((db) => db.pragma('synchronous = OFF'));
  private wake = () => {};

  become(state: DiskState) {
    this.state = state;
    this.wake();
  }

  readonly send: WriterPort['send'] = async (request) => {
    while (this.state === 'hung') await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.state === 'dead') return null;
    if (this.state === 'full') throw new Error('no space left on device');
    const reply = await this.port.send(request);
    if (request.action === 'write')
      request.rows.forEach((row, index) =>
        this.acknowledged.set(request.positions[index], upgraded(JSON.parse(row))),
      );
    return reply;
  };

  readonly close = () => this.port.close();

  holds(matches: (event: DeskEvent) => boolean) {
    return [...this.acknowledged.values()].some(matches);
  }
}

/** As `kill -9` and a new start: nothing more leaves, and all that was not yet on disk is lost. */
export async function killAndRestart(rig: Rig, disk: FaultyDisk, meanwhile?: () => void) {
  disk.become('dead');
  rig.link.cut();
  await rig.restart(() => {
    disk.become('sound');
    meanwhile?.();
  });
}
