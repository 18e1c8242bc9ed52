import type { ReactNode } from 'react';
import { controlPractice, marketTopic, statusTopic } from '../../../../shared/desk/api';
import { greyMarketTopic, type GreyMarketView } from '../../../../shared/trading/orders/api';
import {
  act,
  showOnDesk,
  useAction,
  useReadOnly,
  useTopic,
  useTopicValue,
  type InstrumentProps,
} from '../../../shell';
import {
  Button,
  Dialog,
  Empty,
  formatDate,
  Notice,
  Row,
  Spacer,
  Stack,
  Store,
  toast,
  useStore,
} from '../../../ui';

export const greyMarketOpen = new Store(false);

function wordsFor({ auctionCancelled, issueDate }: GreyMarketView): string {
  if (auctionCancelled) return 'The auction is cancelled, and with it every trade.';
  const issued = issueDate ? `To be issued on ${formatDate(issueDate)}. ` : '';
  return `${issued}Trades are cancelled if the auction is.`;
}

export function GreyMark({ isin }: InstrumentProps): ReactNode {
  const grey = useTopic(greyMarketTopic)?.find((it) => it.isin === isin);
  if (!grey) return null;
  return (
    <small className={grey.auctionCancelled ? 'bad' : 'info'} title={`Grey market. ${wordsFor(grey)}`}>
      {grey.auctionCancelled ? 'VOID' : 'GREY'}
    </small>
  );
}

async function cancelAuction({ isin, description }: GreyMarketView): Promise<void> {
  if (!(await act(controlPractice, { action: 'cancelAuction', isin })).ok) return;
  greyMarketOpen.set(false);
  toast(`The venue was asked to cancel the auction of ${description}`, 'info');
}

function Auctions(): ReactNode {
  const list = useTopic(greyMarketTopic) ?? [];
  const practice = useTopicValue(statusTopic, ({ mode }) => mode === 'practice');
  const closed = useTopicValue(marketTopic, ({ phase }) => phase === 'closed');
  const unavailable = useReadOnly() ?? (closed ? 'The market is closed' : null);
  const control = useAction(controlPractice);
  function show(isin: string): void {
    greyMarketOpen.set(false);
    showOnDesk(isin);
  }
  return (
    <Stack gap={10}>
      {list.length === 0 && <Empty title="No instrument trades before its issue today" />}
      {list.map((grey) => (
        <Notice
          key={grey.isin}
          tone={grey.auctionCancelled ? 'muted' : 'info'}
          actions={
            practice &&
            !grey.auctionCancelled && (
              <Button small unavailable={unavailable} onClick={() => cancelAuction(grey)}>
                Cancel the auction
              </Button>
            )
          }
        >
          <Button kind="link" onClick={() => show(grey.isin)}>
            {grey.description}
          </Button>
          <div>{wordsFor(grey)}</div>
        </Notice>
      ))}
      {practice && (
        <Row>
          <span className="muted">On the practice venue you decide the auctions.</span>
          <Spacer />
          <Button unavailable={unavailable} onClick={() => control.run({ action: 'announceAuction' })}>
            Announce a simulated bond
          </Button>
        </Row>
      )}
    </Stack>
  );
}

export function GreyMarketDialog(): ReactNode {
  if (!useStore(greyMarketOpen)) return null;
  return (
    <Dialog title="Grey market" width={600} onClose={() => greyMarketOpen.set(false)}>
      <Auctions />
    </Dialog>
  );
}
