// The core's questions, such as whether a size was meant, or why. No key answers yes by itself.
import { useId, useState, type ReactNode } from 'react';
import { Button, Dialog, Form, Notice, Store, TextField, useStore } from '../ui';

/** What the call is sent again with. Null: the person went back. */
type Answer = { confirmed: true } | { reason: string } | null;

interface Open {
  words: string;
  wantsReason: boolean;
  answer: Promise<Answer>;
  give(answer: Answer): void;
}

const open = new Store<Open | null>(null);

/** A repeated press shares the question that the first one raised. Any other question ends it with a no. */
export function ask(words: string, wantsReason: boolean): Promise<Answer> {
  const earlier = open.get();
  if (earlier?.words === words) return earlier.answer;
  earlier?.give(null);
  let resolve: (answer: Answer) => void;
  const answer = new Promise<Answer>((settle) => (resolve = settle));
  const give = (given: Answer): void => {
    open.set(null);
    resolve(given);
  };
  open.set({ words, wantsReason, answer, give });
  return answer;
}

function ReasonDialog({ words, give }: Open): ReactNode {
  const form = useId();
  const [reason, setReason] = useState('');
  const footer = (
    <>
      <Button onClick={() => give(null)}>Go back</Button>
      <Button type="submit" form={form} kind="primary" disabled={!reason.trim()}>
        Go ahead
      </Button>
    </>
  );
  return (
    <Dialog title="Why?" footer={footer} onClose={() => give(null)}>
      <Form id={form} onSubmit={() => give({ reason })}>
        <p>{words}</p>
        <TextField label="Reason, for the record" maxLength={500} value={reason} onChange={setReason} />
      </Form>
    </Dialog>
  );
}

export function QuestionDialog(): ReactNode {
  const question = useStore(open);
  if (!question) return null;
  const { words, give } = question;
  if (question.wantsReason) return <ReasonDialog key={words} {...question} />;
  const footer = (
    <>
      <Button onClick={() => give(null)}>Go back</Button>
      <Button kind="danger" onClick={() => give({ confirmed: true })}>
        Yes, go ahead
      </Button>
    </>
  );
  return (
    <Dialog key={words} title="Did you mean this?" width={440} footer={footer} onClose={() => give(null)}>
      <Notice tone="warn">{words}</Notice>
    </Dialog>
  );
}
