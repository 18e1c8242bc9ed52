// `bestfive venue`: one practice market for several terminals, each with its own credentials.
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { formatMinute } from '../../../shared/market/time';
import { idSchema } from '../../../shared/protocol/fields';
import { checkedJson } from '../../../shared/protocol/parse';
import { BUILT_IN_RULES } from '../../../shared/rulebook/day-rules';
import { exposureFault, type ServeOptions } from '../../../venue/server';
import { SIMULATED_ROLES } from '../../../venue/simulation/participants';
import { readInstrumentLists } from '../../compliance/files/instrument-lists';
import { lockFolder } from '../../storage/journal/lock';
import { FIRST_DAY } from './first-start';
import { hostVenue } from './venue-host';

export interface SharedVenueOptions {
  dataDir: string;
  participants?: string[];
  port: number;
  host: string;
  tlsCert?: string;
  tlsKey?: string;
  allowPlainText?: boolean;
  instruments?: string;
  seed: number;
  date?: IsoDate;
  time: string;
  paused?: boolean;
  colleague?: boolean;
  activity?: number;
  wideOutsiders?: boolean;
  afternoonShift?: boolean;
}

const DEFAULT_PARTICIPANTS = ['FIRM1', 'FIRM2'];
const credentialsSchema = z.record(idSchema, z.string().min(8).max(200));

function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** Secrets by participant. Those in the file are kept, and each new name gets one. */
function admit(path: string, names: readonly string[] | undefined): Map<string, string> {
  let known: Record<string, string>;
  try {
    known = existsSync(path) ? checkedJson(credentialsSchema, readText(path)) : {};
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`, { cause: error });
  }
  const secrets = new Map(Object.entries(known));
  const added = (names ?? (secrets.size > 0 ? [] : DEFAULT_PARTICIPANTS)).filter(
    (name) => !secrets.has(name),
  );
  for (const name of added) secrets.set(name, randomBytes(18).toString('base64url'));
  const taken = [...secrets.keys()].find((name) => SIMULATED_ROLES.has(name));
  if (taken) throw new InputError(`${taken} is the name of a simulated participant`);
  if (added.length > 0)
    writeFileSync(path, `${JSON.stringify(Object.fromEntries(secrets), null, 2)}\n`, { mode: 0o600 });
  return secrets;
}

function serveOptions({ port, host, tlsCert, tlsKey, allowPlainText }: SharedVenueOptions): ServeOptions {
  if (Boolean(tlsCert) !== Boolean(tlsKey)) throw new InputError('--tls-cert and --tls-key go together');
  const tls = tlsCert && tlsKey ? { cert: readText(tlsCert), key: readText(tlsKey) } : undefined;
  const fault = exposureFault({ host, tls, allowPlainText });
  if (fault) throw new InputError(fault);
  return { port, host, tls, allowPlainText };
}

type SharedVenue = Awaited<ReturnType<typeof hostVenue>> & { firms: string[]; credentialsPath: string };

async function host(options: SharedVenueOptions, serve: ServeOptions): Promise<SharedVenue> {
  const { dataDir, seed, date = FIRST_DAY, activity, wideOutsiders, afternoonShift } = options;
  const lists = options.instruments ? readInstrumentLists(options.instruments, { undatedFrom: date }) : [];
  const credentialsPath = join(dataDir, 'credentials.json');
  const secrets = admit(credentialsPath, options.participants);
  const hosted = await hostVenue(
    {
      folder: dataDir,
      library: { ...BUILT_IN_RULES, lists: [...BUILT_IN_RULES.lists, ...lists] },
      participants: Array.from(secrets, ([participant, secret]) => ({ participant, secret })),
      seed,
      date,
      startAt: options.time,
      paused: options.paused,
      colleague: options.colleague ?? false,
      scenario: { activity, wideOutsiders, afternoonShift },
    },
    serve,
  );
  return { ...hosted, firms: [...secrets.keys()], credentialsPath };
}

export async function openSharedVenue(options: SharedVenueOptions): Promise<SharedVenue> {
  const serve = serveOptions(options);
  // A second venue would write its inputs among the first one's.
  const unlock = lockFolder(options.dataDir, 'practice');
  try {
    const shared = await host(options, serve);
    return { ...shared, close: () => shared.close().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

export async function runSharedVenue(options: SharedVenueOptions): Promise<void> {
  const { venue, url, close, firms, credentialsPath } = await openSharedVenue(options);
  console.log(
    `The practice venue is at ${url}, on ${venue.date} at ${formatMinute(venue.nowUs)}. All its data is simulated.`,
  );
  console.log(`Participants: ${firms.join(', ')}. Their secrets are in ${credentialsPath}`);
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await close();
}
