// The core's questions, such as whether a size was meant. No key answers yes by itself.
import type { ReactNode } from 'react';
import { Button, Dialog, Notice, Store, useStore } from '../ui';

interface Open {
  words: string;
  answer: Promise<boolean>;
  give(yes: boolean): void;
}

const open = new Store<Open | null>(null);

/** A repeated press shares the question that the first one raised. Any other question ends it with a no. */
export function ask(words: string): Promise<boolean> {
  const earlier = open.get();
  if (earlier?.words === words) return earlier.answer;
  earlier?.give(false);
  let resolve: (yes: boolean) => void;
  const answer = new Promise<boolean>((settle) => (resolve = settle));
  const give = (yes: boolean): void => {
    open.set(null);
    resolve(yes);
  };
  open.set({ words, answer, give });
  return answer;
}

export function QuestionDialog(): ReactNode {
  const question = useStore(open);
  if (!question) return null;
  const { words, give } = question;
  const footer = (
    <>
      <Button onClick={() => give(false)}>Go back</Button>
      <Button kind="danger" onClick={() => give(true)}>
        Yes, go ahead
      </Button>
    </>
  );
  return (
    <Dialog key={words} title="Did you mean this?" width={440} footer={footer} onClose={() => give(false)}>
      <Notice tone="warn">{words}</Notice>
    </Dialog>
  );
}
