// The ways to reach a trader who is not looking at the window.
import { showDeskPanel } from '../../../shell';

const QUIET_SECONDS = 3;
const NOTES_HZ = [880, 660];
const NOTE_SECONDS = 0.16;

let audio: AudioContext | null = null;
let quietUntil = 0;

export function chime(): void {
  const context = (audio ??= new AudioContext());
  // A browser keeps a page silent until its user has touched it.
  if (context.state === 'suspended') void context.resume();
  if (context.currentTime < quietUntil) return;
  quietUntil = context.currentTime + QUIET_SECONDS;
  NOTES_HZ.forEach((frequency, index) => {
    const start = context.currentTime + index * NOTE_SECONDS;
    const tone = new OscillatorNode(context, { frequency });
    const volume = new GainNode(context);
    volume.gain.setValueAtTime(0.2, start).exponentialRampToValueAtTime(0.001, start + 2 * NOTE_SECONDS);
    tone.connect(volume).connect(context.destination);
    tone.start(start);
    tone.stop(start + 2 * NOTE_SECONDS);
  });
}

export function notify(title: string, body: string): void {
  if (Notification.permission !== 'granted') return;
  // Under one tag, each replaces the last, whichever window sends it.
  const options = { body, tag: 'bestfive', renotify: true, silent: true };
  new Notification(title, options).onclick = () => {
    window.focus();
    showDeskPanel('alerts');
  };
}
