import * as api from '../../../shared/trading/quoting/api';
import type { Desk } from '../../../shared/desk/desk';
import type { LocalEvent } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { acceptsOrders } from '../../../shared/market/phases';
import { MINUTE_US, SECOND_US } from '../../../shared/market/time';
import { toMicros } from '../../../shared/market/units';
import { elsewhereView } from '../../../shared/trading/quoting/elsewhere';
import type { FirmLevel, Suspension } from '../../../shared/trading/quoting/events';
import { readBlock } from '../../../shared/trading/quoting/firm-prices';
import { referencesSetting } from '../../../shared/trading/quoting/settings';
import { quotingSlice } from '../../../shared/trading/quoting/slice';
import {
  allAutomaticView,
  automaticDetailView,
  automaticView,
  firmPricesView,
} from '../../../shared/trading/quoting/view';
import { every } from '../../base/clock';
import { reaction } from '../risk/reaction';
import { carryAcrossDays } from '../../core/carry-over';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { certificationFault } from './certification';
import { serveAutomaticCommands } from './commands';
import { Driver } from './driver';
import type { MessageRate } from '../risk/message-rate';
import { serveScheduleCommands, serveScheduleViews } from './schedule';
import { serveSwitchRows } from './switch-rows';
import { LOGGED_OUT } from '../../../shared/protocol/venue-wire';
import { traderFault } from '../risk/people-checks';

const TICK_MS = 200;

function carriedRuns(previous: Desk | null, desk: Desk, restarted: boolean): LocalEvent {
  const runs = [...(previous?.slice(quotingSlice).runs.values() ?? [])];
  const listed = new Set(
    desk.state.rules.instruments.filter((it) => it.maturity > desk.date).map((it) => it.isin),
  );
  return {
    kind: 'automaticCarried',
    runs: runs
      .filter(({ isin }) => listed.has(isin))
      .map(({ isin, quoteId, plan, trader, algorithm, suspension }) => {
        const cause = suspension?.cause ?? (restarted ? 'restart' : null);
        return { isin, quoteId, plan, trader, algorithm, suspension: cause };
      }),
  };
}

/** Heartbeats prove the link, but only changing books prove the market data. */
function watchMarketData({ recorder, settings }: Core, desk: Desk): void {
  const { lastBookUs, marketStalled } = desk.slice(quotingSlice);
  const { nowUs, phase } = desk.state;
  const quietUs = nowUs - (lastBookUs ?? nowUs);
  const stalled = acceptsOrders(phase) && quietUs > settings.get(referencesSetting).marketSeconds * SECOND_US;
  if (stalled !== marketStalled && desk.synchronised && !recorder.sealed)
    recorder.record({ kind: 'marketStalled', stalled });
}

/** For the causes that the fold cannot see: a sealed day records no logout, and a certificate is a setting. */
function suspendUnfit(core: Core, desk: Desk): void {
  for (const { isin, trader, algorithm, suspension } of desk.slice(quotingSlice).runs.values()) {
    const suspend = (cause: Suspension, detail?: string): void =>
      core.recorder.record({ kind: 'automaticSuspended', isin, cause, trader, detail });
    if (suspension) continue;
    if (core.link.state === 'down') suspend(core.link.reason === LOGGED_OUT ? 'restart' : 'link');
    else if (traderFault(core)) suspend('person', 'the login may not trade');
    else if (certificationFault(core, algorithm)) suspend('person', 'its certification was revoked');
  }
}

function levelOf({ isin, mid, bid, ask }: api.FirmPriceView): FirmLevel {
  return bid && ask
    ? [isin, toMicros(mid), { bid: toMicros(bid), ask: toMicros(ask) }]
    : [isin, toMicros(mid)];
}

export function automaticQuotingFeature(core: Core, { messageRate }: { messageRate: MessageRate }): void {
  const driver = new Driver(core, messageRate);
  const drive = reaction(core, (desk) => {
    watchMarketData(core, desk);
    driver.drive();
  });
  core.onClose(() => driver.stop());
  carryAcrossDays(core, (desk) => desk.slice(quotingSlice).carried, carriedRuns);
  core.recorder.recorded.on(drive);
  core.onClose(
    every(core.clock, TICK_MS, () => {
      if (core.desk && !core.recorder.fault) suspendUnfit(core, core.desk);
      drive();
    }),
  );
  serveAutomaticCommands(core, driver);
  serveScheduleCommands(core);
  serveSwitchRows(core);

  core.registry.act(api.pastePrices, ({ text, unit }, context) => {
    const desk = requireDesk(context);
    const mids = readBlock(desk, core.facts.limits, text, unit).flatMap((line) =>
      'price' in line ? [levelOf(line.price)] : [],
    );
    if (mids.length === 0) throw new InputError('The block holds no price that can be used');
    const expiresUs = desk.state.nowUs + core.settings.get(referencesSetting).levelMinutes * MINUTE_US;
    core.recorder.record({ kind: 'pricesPasted', mids, expiresUs, trader: core.trader });
    return mids.length;
  });
}

export function automaticViewsFeature(station: Station): void {
  const { registry } = station;
  const revision = (desk: Desk, isin: string): unknown => desk.slice(quotingSlice).runs.get(isin)?.history;
  station.offer(referencesSetting);
  registry.publishDesk(api.automaticTopic, { view: automaticView, revision });
  registry.publishDesk(api.automaticDetailTopic, { view: automaticDetailView, revision, refreshMs: 500 });
  registry.publishDesk(api.allAutomaticTopic, { view: allAutomaticView, refreshMs: 250 });
  registry.publishDesk(api.firmPricesTopic, {
    view: (desk) => firmPricesView(desk, station.facts.limits),
    refreshMs: 500,
  });
  registry.publishDesk(api.elsewhereTopic, {
    view: (desk) => elsewhereView(desk, station.facts.limits),
    refreshMs: 500,
  });
  serveScheduleViews(station);
  registry.serve(api.previewPaste, ({ text, unit }, context) =>
    readBlock(requireDesk(context), station.facts.limits, text, unit),
  );
}
