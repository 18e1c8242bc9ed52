// What a firm with a database asks of the person who trades. It is all read from the local log, so nothing waits.
import type { Fact } from '../../../shared/audit/firm-log/fact';
import { roleFault, TRADING_ROLES } from '../../../shared/audit/firm-log/people';
import { messageOf } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import { MINUTE_US } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import { legsOf, type Leg } from '../../../shared/trading/risk/legs';
import { controlsSlice } from '../../../shared/trading/risk/slice';
import type { Check } from '../../core/command-gate';
import type { Core } from '../../core/core';
import { tradedOn } from '../../../shared/audit/firm-log/provenance';

/** In market time, from the request. The market that somebody judged it in does not last. */
const AUTHORISED_FOR_MINUTES = 15;

export function traderFault({ facts: { connection } }: Core): string | null {
  return connection && roleFault(connection, TRADING_ROLES, 'send a quote or an order');
}

/** Anybody may pull, withdraw or cancel. Whoever does more is put on record as having traded that day. */
export function personCheck(core: Core): Check {
  let noted = '';
  const noteTrading = (from: string, login: string): void => {
    const draft = tradedOn(from, login);
    const { id } = draft;
    if (noted === id || core.facts.get(id)) return;
    noted = id;
    core.inBackground(
      core.logWriter.append(core.author, draft).catch((error: unknown) => {
        noted = '';
        core.warn(`That you traded today is not on record yet: ${messageOf(error)}`);
      }),
    );
  };
  return (command, desk) => {
    const person = core.facts.connection;
    if (!person || legsOf(command, desk).length === 0) return null;
    const fault = traderFault(core);
    if (!fault) noteTrading(desk.date, person.login);
    return fault;
  };
}

function legWords(desk: Desk, { isin, side, size, price }: Leg): string {
  const at = price === null ? '' : ` at ${formatMicros(price)}`;
  return `${side === 'bid' ? 'buy' : 'sell'} ${formatMicros(size)} million ${desk.describe(isin)}${at}`;
}

type Authorisation = { authorisedBy: string; request: string } | { lacking: string };

/** Regulation 2017/589, art. 15(6): one authorisation passes one command, on these terms, from this workstation. */
export function authorisations(
  core: Core,
): (desk: Desk, legs: Leg[], limits: string[], reason: string) => Authorisation {
  const asking = new Set<string>();
  return (desk, legs, limits, reason) => {
    const { facts, author } = core;
    const terms = JSON.stringify([facts.of('connected')[0]?.id, author.author, legs]);
    const what = legs.map((leg) => legWords(desk, leg)).join(', ');
    const used = new Set(
      desk.slice(controlsSlice).log.map((it) => it.kind === 'limitOverridden' && it.request),
    );
    const isOpen = (fact: Fact): boolean =>
      fact.kind === 'override' &&
      fact.body.terms === terms &&
      // This is what the second person read.
      fact.body.what === what &&
      fact.from === desk.date &&
      Math.abs(desk.state.nowUs - fact.venueUs) <= AUTHORISED_FOR_MINUTES * MINUTE_US &&
      !used.has(fact.id);
    const latest = facts.all.findLast(isOpen);
    const { state, approver } = latest ? facts.provenanceOf(latest) : { state: null, approver: null };
    if (latest && approver && state === 'approved') return { authorisedBy: approver, request: latest.id };
    if (state !== 'waiting' && !asking.has(terms)) {
      const body = { terms, what, limits, reason };
      asking.add(terms);
      core.inBackground(
        core.logWriter
          .append(author, { kind: 'override', from: desk.date, body })
          .catch((error: unknown) =>
            core.warn(`Nobody was asked to authorise the override: ${messageOf(error)}`),
          )
          .finally(() => asking.delete(terms)),
      );
    }
    const again = state === 'rejected' ? `${approver} rejected it, and it is asked for anew. ` : '';
    return {
      lacking: `${again}Repeat once risk or a supervisor authorises it`,
    };
  };
}
