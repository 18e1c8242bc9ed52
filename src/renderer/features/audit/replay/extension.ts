import { closeReplay, controlReplay, replayTopic } from '../../../../shared/audit/replay/api';
import { act, navigate, peek, type Command, type Extension } from '../../../shell';
import { ReplayBar } from './ReplayBar';
import { ReplayScreen } from './ReplayScreen';
import { step } from './step';
import './replay.css';

function whileReplaying(
  id: string,
  title: string,
  hotkey: string,
  run: (playing: boolean) => unknown,
): Command {
  return {
    id,
    title,
    hotkey,
    group: 'Replay',
    run() {
      const replay = peek(replayTopic);
      return replay ? run(replay.playing) : navigate('replay');
    },
  };
}

export const replayExtension: Extension = {
  screens: [{ id: 'replay', title: 'Replay', order: 60, review: true, component: ReplayScreen }],
  banners: [{ id: 'replay', order: 0, component: ReplayBar }],
  commands: [
    whileReplaying('replayPlay', 'Play or pause the replay', 'f6', (playing) =>
      act(controlReplay, { action: 'play', playing: !playing }),
    ),
    whileReplaying('replayBack', 'Step back one event', 'f7', () => step(-1)),
    whileReplaying('replayForward', 'Step forward one event', 'f8', () => step(1)),
    whileReplaying('replayLeave', 'Leave the replay', 'shift+f6', () => act(closeReplay, {})),
  ],
};
