import type { ReactNode } from 'react';
import { statusTopic } from '../../../shared/desk/api';
import { appearanceSetting } from '../../../shared/views/workstation-settings';
import { useSetting, useTopicValue } from '../../shell';
import { useScreens } from '../../shell/screens';
import { Button, Keys, Notice, Store, useStore } from '../../ui';

/** Null until the guide is asked for or stepped through. */
export const guideStep = new Store<number | null>(null);

const STEPS: ReactNode[] = [
  <>Each row says whether your quote counts now, whether you will make the day, and what to do next.</>,
  <>
    Caps are published only after the close, so a figure marked ~ is an estimate. The monitor shows its band.
  </>,
  <>
    Only a row in amber or red needs you. Pick one and press <Keys of="a" /> for the widest quote that still
    makes the day. <Keys of="enter" /> sends it.
  </>,
  <>
    Type straight into the sheet, or press <Keys of="w" /> and <Keys of="t" /> to widen and tighten.{' '}
    <Keys of="f1" /> lists every key.
  </>,
  <>
    <Keys of="f9" /> pulls every quote at once, from any screen, and asks nothing first.
  </>,
];

/** A line above the desk, which stays usable throughout. */
export function Guide(): ReactNode {
  const [appearance, save] = useSetting(appearanceSetting);
  const mode = useTopicValue(statusTopic, (status) => status.mode);
  const step = useStore(guideStep) ?? (appearance?.guideSeen === false ? 0 : null);
  if (useScreens().current?.id !== 'desk' || step === null || !appearance || !mode || mode === 'review')
    return null;
  const last = step === STEPS.length - 1;

  async function close(): Promise<void> {
    if (appearance) await save({ ...appearance, guideSeen: true });
    guideStep.set(null);
  }

  const actions = (
    <>
      <span className="muted">
        {step + 1} of {STEPS.length}
      </span>
      <Button small kind="primary" onClick={last ? close : () => guideStep.set(step + 1)}>
        {last ? 'Done' : 'Next tip'}
      </Button>
      {!last && (
        <Button small kind="quiet" onClick={close}>
          Close the guide
        </Button>
      )}
    </>
  );
  return (
    <Notice tone="info" banner actions={actions}>
      {step === 0 && mode === 'practice' && (
        <strong>This is a simulated market: nothing you send is real. </strong>
      )}
      {STEPS[step]}
    </Notice>
  );
}
