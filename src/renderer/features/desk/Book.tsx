import type { ReactNode } from 'react';
import { bookTopic, type BookView, type InstrumentView, type LevelView } from '../../../shared/desk/api';
import type { BookSide } from '../../../shared/market/quote';
import { useInstrument, useTopicState, type InstrumentProps } from '../../shell';
import { classes, Decimal, formatClock, formatDate, formatSpread, Loaded, Mark, NONE } from '../../ui';
import { OTHER_UNIT, UNIT_TITLES } from './looks';
import { putInOrderTicket } from './ticket/OrderTicket';
import './book.css';

const DEPTH = [0, 1, 2, 3, 4];

interface LevelProps extends InstrumentProps {
  side: BookSide;
  level: LevelView | undefined;
  largest: number;
}

function Level({ isin, side, level, largest }: LevelProps): ReactNode {
  const cells = [
    <td key="converted" className="muted">
      {level?.converted}
    </td>,
    <td key="own" className="book-own">
      {level?.own && (
        <span title={`The firm's own ${side}: ${level.own}`}>
          <Mark tone="info" shape="dot" label={`Own ${side}`} /> {level.own}
        </span>
      )}
    </td>,
    <td key="size">{level && <Decimal value={level.size} places={1} />}</td>,
    <td key="price" className={classes('book-price', side)}>
      {level ? (
        <button
          type="button"
          tabIndex={-1}
          title={`Put an order to ${side === 'bid' ? 'sell' : 'buy'} at this price in the ticket`}
          onClick={() =>
            putInOrderTicket({ isin, side: side === 'bid' ? 'sell' : 'buy', limit: level.price })
          }
        >
          {level.price}
          <span className="book-depth" style={{ width: `${(Number(level.size) / largest) * 100}%` }} />
        </button>
      ) : (
        <span className="muted">{NONE}</span>
      )}
    </td>,
  ];
  return side === 'bid' ? cells : cells.reverse();
}

function Levels({ book, instrument }: { book: BookView; instrument: InstrumentView }): ReactNode {
  const { isin, terms, settlement } = instrument;
  if (!terms) return null;
  const { bids, asks, spread, lastTrade } = book;
  const largest = Math.max(...[...bids, ...asks].map((level) => Number(level.size)));
  const converted = UNIT_TITLES[OTHER_UNIT[terms.quotedIn]];
  return (
    <div className="book dims-when-stale">
      <table aria-label="Best five">
        <thead>
          <tr>
            {[converted, 'Own', 'Size', 'Bid', 'Ask', 'Size', 'Own', converted].map((title, index) => (
              <th key={index} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {DEPTH.map((depth) => (
            <tr key={depth}>
              <Level isin={isin} side="bid" level={bids[depth]} largest={largest} />
              <Level isin={isin} side="ask" level={asks[depth]} largest={largest} />
            </tr>
          ))}
        </tbody>
      </table>
      <p className="book-foot muted">
        <span className="truncate">
          {lastTrade ? (
            <>
              Last{' '}
              <b>
                {lastTrade.size} at {lastTrade.price}
              </b>{' '}
              ({lastTrade.converted}) {formatClock(lastTrade.atUs)}
            </>
          ) : (
            'No trade yet today'
          )}
        </span>
        <span title={settlement ? `Settles on ${formatDate(settlement)}` : undefined}>
          Spread <b>{spread === null ? NONE : `${formatSpread(spread, terms.unit)} ${terms.unit}`}</b>
        </span>
      </p>
    </div>
  );
}

export function Book({ isin }: InstrumentProps): ReactNode {
  const instrument = useInstrument(isin);
  return (
    <Loaded state={useTopicState(bookTopic, isin)}>
      {(book) => instrument && <Levels book={book} instrument={instrument} />}
    </Loaded>
  );
}
