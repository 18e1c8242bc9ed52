import { useState, type ReactNode } from 'react';
import { saveSetting, settingTopic, type Setting } from '../../shared/protocol/setting';
import { Button, Form, Loaded, Notice, Row, toast } from '../ui';
import { useAction } from './actions';
import { useTopicState } from './core';

interface Props<Value> {
  setting: Setting<Value>;
  children(draft: Value, change: (fields: Partial<Value>) => void): ReactNode;
}

/** Edits a copy of one setting, which reaches the core only with Save. */
export function SettingForm<Value>({ setting, children }: Props<Value>): ReactNode {
  const saved = useTopicState(settingTopic, setting.name);
  const [edits, setEdits] = useState<Partial<Value> | null>(null);
  const [round, setRound] = useState(0);
  const save = useAction(saveSetting, { inline: true });
  const draft = { ...(saved.view as Value), ...edits };

  async function submit(): Promise<void> {
    const outcome = await save.run({ name: setting.name, value: draft });
    if (!outcome.ok) return;
    setEdits(null);
    toast(outcome.result ?? 'Saved', outcome.result ? 'warn' : 'good');
  }

  function discard(): void {
    setEdits(null);
    setRound(round + 1);
    save.clear();
  }

  return (
    <Loaded state={saved} empty="This setting is not available here">
      {() => (
        <Form key={round} onSubmit={submit}>
          {children(draft, (fields) => setEdits((earlier) => ({ ...earlier, ...fields })))}
          {save.error && <Notice tone="bad">{save.error}</Notice>}
          <Row>
            <Button type="submit" kind="primary" disabled={!edits} busy={save.busy}>
              Save
            </Button>
            <Button disabled={!edits} onClick={discard}>
              Discard changes
            </Button>
          </Row>
        </Form>
      )}
    </Loaded>
  );
}
