// The test button: logs on to each session of a profile and logs out again. Nothing is recorded or quoted.
import type { TestResult } from '../../../shared/trading/links/api';
import { InputError } from '../../../shared/base/errors';
import { ROLE_NAMES, type Profile } from '../../../shared/protocol/profile';
import { DEFAULT_CITY, formatClock } from '../../../shared/market/time';
import { checkedJson } from '../../../shared/protocol/parse';
import {
  PROTOCOL_VERSION,
  SILENCE_LIMIT_MS,
  venueMessageSchema,
  type TerminalMessage,
} from '../../../shared/protocol/venue-wire';
import { FixLink } from '../fix/link';
import type { FixLinkOptions } from '../fix/link-types';
import { dayFault, type WebSocketSessionOptions } from '../session/websocket-session';
import { fixEndpoint, webSocketEndpoint, type Surroundings } from './endpoints';
import { withoutSecrets } from './secrets';

type Outcome = Omit<TestResult, 'session'>;

function loggedOn(venueUs: number): Outcome {
  return {
    ok: true,
    words: `Logged on. The venue's clock shows ${formatClock(venueUs)} in ${DEFAULT_CITY}.`,
  };
}

function failed(words: string, secret: string | null): Outcome {
  return { ok: false, words: withoutSecrets(words, [secret]) };
}

function answerOf(text: string, { secret, practice }: WebSocketSessionOptions): Outcome {
  try {
    const message = checkedJson(venueMessageSchema, text);
    if (message.type !== 'day')
      return failed('reason' in message ? message.reason : 'The venue did not answer the logon', secret);
    const fault = dayFault(message, practice);
    return fault ? failed(fault, secret) : loggedOn(message.nowUs);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failed(`The answer is not a venue's: ${error.message}`, secret);
  }
}

function tryWebSocket(options: WebSocketSessionOptions): Promise<Outcome> {
  const { dial, clock, participant, secret } = options;
  return new Promise((resolve) => {
    let outcome: Outcome | null = null;
    const send = (message: TerminalMessage): void => transport.send(JSON.stringify(message));
    const cancel = clock.after(SILENCE_LIMIT_MS, () => {
      outcome ??= failed('The venue did not answer the logon', secret);
      transport.close();
    });
    const transport = dial({
      open: () =>
        send({
          type: 'logon',
          protocol: PROTOCOL_VERSION,
          participant,
          secret,
          resume: null,
          cancelOnDisconnect: false,
        }),
      message(text) {
        if (outcome) return;
        outcome = answerOf(text, options);
        send({ type: 'logout' });
        transport.close();
      },
      close(reason) {
        cancel();
        resolve(outcome ?? failed(reason, secret));
      },
    });
  });
}

async function tryFix(options: FixLinkOptions): Promise<Outcome> {
  let finish: (outcome: Outcome) => void = () => {};
  const finished = new Promise<Outcome>((resolve) => (finish = resolve));
  const fail = (reason: string): void => finish(failed(reason, options.password));
  const ignore = (): void => {};
  const link = new FixLink(options, {
    loggedOn: (atUs) => finish(loggedOn(atUs)),
    down: fail,
    badMessage: (reason) => fail(`The answer is not FIX: ${reason}`),
    warn: fail,
    ...{ message: ignore, vouched: ignore, skipped: ignore, lost: ignore, notResent: ignore, inStep: ignore },
    caughtUp: () => Promise.resolve(),
    // What arrives now must be asked for again by the first real logon.
    durable: () => Promise.reject(new Error('a test records nothing')),
  });
  link.connect();
  const outcome = await finished;
  await link.stop();
  return outcome;
}

async function attempt(session: string, trial: () => Promise<Outcome>): Promise<TestResult> {
  try {
    return { session, ...(await trial()) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { session, ok: false, words: error.message };
  }
}

export function tryProfile(profile: Profile, surroundings: Surroundings): Promise<TestResult[]> {
  if (profile.protocol === 'websocket') {
    return Promise.all([attempt('Venue', () => tryWebSocket(webSocketEndpoint(profile, surroundings)))]);
  }
  return Promise.all(
    profile.sessions.map((it) =>
      attempt(ROLE_NAMES[it.role], () => tryFix(fixEndpoint(profile, it, surroundings))),
    ),
  );
}
