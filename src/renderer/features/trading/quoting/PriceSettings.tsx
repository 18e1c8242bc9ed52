import { useState, type ReactNode } from 'react';
import { newFeedToken, priceFeedTopic, type PriceFeedView } from '../../../../shared/trading/quoting/api';
import { priceFeedSetting, referencesSetting } from '../../../../shared/trading/quoting/settings';
import { SettingForm, useAction, useReadOnly, useTopicState } from '../../../shell';
import {
  Badge,
  Button,
  Checkbox,
  Facts,
  formatNumber,
  Loaded,
  NumberField,
  plural,
  Row,
  Stack,
  TextField,
} from '../../../ui';

function FeedState({ feed }: { feed: PriceFeedView }): ReactNode {
  if (feed.fault) return <Badge tone="bad">{feed.fault}</Badge>;
  if (!feed.address) return <Badge tone="muted">Off</Badge>;
  return (
    <Badge tone="good">
      Listening on {feed.address}, {plural(feed.clients, 'client')}
    </Badge>
  );
}

function FeedStatus({ feed }: { feed: PriceFeedView }): ReactNode {
  const readOnly = useReadOnly();
  const create = useAction(newFeedToken);
  const [token, setToken] = useState<string | null>(null);

  async function createToken(): Promise<void> {
    const outcome = await create.run({});
    if (outcome.ok) setToken(outcome.result);
  }

  return (
    <>
      <Facts
        of={[
          ['State', <FeedState key="state" feed={feed} />],
          ['Messages', `${formatNumber(feed.accepted)} accepted, ${formatNumber(feed.refused)} refused`],
          feed.lastRefusal !== null && ['Last refusal', feed.lastRefusal],
        ]}
      />
      <Row>
        <Button busy={create.busy} unavailable={readOnly} onClick={() => void createToken()}>
          {feed.hasToken ? 'Replace the token' : 'Create a token'}
        </Button>
        {feed.hasToken && <span className="muted">Replacing it disconnects every client.</span>}
      </Row>
      {token && (
        <TextField
          label="Token"
          hint="Copy it now: it is shown only this once."
          className="mono"
          width={340}
          readOnly
          autoFocus
          value={token}
          onChange={setToken}
          onFocus={(event) => event.target.select()}
        />
      )}
    </>
  );
}

export function PriceSettings(): ReactNode {
  return (
    <Stack className="quoting-settings">
      <h3>Price feed</h3>
      <p className="muted">
        The firm&apos;s systems can send prices and positions over a WebSocket, from this computer only.
      </p>
      <SettingForm setting={priceFeedSetting}>
        {(draft, change) => (
          <>
            <Checkbox
              label="Accept prices from the feed"
              value={draft.enabled}
              onChange={(enabled) => change({ enabled })}
            />
            <NumberField
              label="Port"
              width={100}
              required
              value={draft.port}
              onChange={(port) => change({ port: port as number })}
            />
          </>
        )}
      </SettingForm>
      <Loaded state={useTopicState(priceFeedTopic)}>{(feed) => <FeedStatus feed={feed} />}</Loaded>
      <h3>When a reference is stale</h3>
      <p className="muted">
        Automatic quotes are withdrawn while their reference is stale, and return with it.
      </p>
      <SettingForm setting={referencesSetting}>
        {(draft, change) => {
          const field = (key: keyof typeof draft, label: string): ReactNode => (
            <NumberField
              label={label}
              width={200}
              required
              value={draft[key]}
              onChange={(value) => change({ [key]: value })}
            />
          );
          return (
            <Row>
              {field('levelMinutes', 'Typed or pasted, minutes')}
              {field('feedSeconds', 'Not repeated by the feed, s')}
              {field('positionSeconds', 'Position not repeated, s')}
              {field('marketSeconds', 'No book changes at all, s')}
            </Row>
          );
        }}
      </SettingForm>
    </Stack>
  );
}
