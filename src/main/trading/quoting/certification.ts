// An algorithm trades on a real link only with a certificate for this version of the terminal.
import * as api from '../../../shared/trading/quoting/api';
import { legsOf } from '../../../shared/trading/risk/legs';
import { InputError } from '../../../shared/base/errors';
import type { Certificate } from '../../../shared/trading/quoting/settings';
import { firmSetting } from '../../../shared/desk/firm-setting';
import { quotingSlice } from '../../../shared/trading/quoting/slice';
import type { Core } from '../../core/core';
import { VERSION } from '../../base/paths';
import type { Check } from '../../core/command-gate';
import { askAbout } from '../../core/questions';

/** Automatic quoting sends the first of the firm's registered algorithm codes. */
function algorithmOf({ settings }: Core): string | null {
  return settings.get(firmSetting).algorithms[0] ?? null;
}

export function requireAlgorithm(core: Core): string {
  const algorithm = algorithmOf(core);
  if (!algorithm)
    throw new InputError("Automatic quoting needs a registered algorithm code in the firm's settings");
  return algorithm;
}

function covers(certificate: Certificate, algorithm: string | null): boolean {
  return certificate.algorithm === algorithm && certificate.version === VERSION;
}

function certificatesOf({ facts }: Core): Certificate[] {
  return facts.certificates;
}

export function certificationFault(core: Core, algorithm: string): string | null {
  if (core.mode === 'practice' || certificatesOf(core).some((it) => covers(it, algorithm))) return null;
  return `Algorithm ${algorithm} is not certified for Bestfive ${VERSION}. Test it, then record its certification in Settings`;
}

export function certificationCheck(core: Core): Check {
  return (command, desk) =>
    command.algorithm !== null && core.mode === 'live' && legsOf(command, desk).length > 0
      ? certificationFault(core, command.algorithm)
      : null;
}

export function certificationFeature(core: Core): void {
  const { registry } = core;
  const recordInDay = (): void => {
    const value = { certificates: certificatesOf(core) };
    core.recorder.record({ kind: 'settingChanged', name: 'certificates', value, trader: core.trader });
  };

  registry.publish(api.certificationTopic, {
    view: () => ({
      version: VERSION,
      algorithm: algorithmOf(core),
      certified: certificatesOf(core).some((it) => covers(it, algorithmOf(core))),
      required: core.mode === 'live',
      certificates: certificatesOf(core),
    }),
    revision: () => core.facts,
    refreshMs: 1000,
  });
  registry.act(api.certifyAlgorithm, async (statement) => {
    const algorithm = requireAlgorithm(core);
    const certificate = {
      ...statement,
      algorithm,
      version: VERSION,
      trader: core.trader,
      atUs: core.clock.wallUs(),
    };
    await core.logWriter.append(core.author, { kind: 'certificate', from: core.today, body: certificate });
    recordInDay();
  });
  registry.act(api.revokeCertificate, async (_, context) => {
    const algorithm = requireAlgorithm(core);
    const runs = [...(core.desk?.slice(quotingSlice).runs.values() ?? [])];
    if (core.mode === 'live' && runs.some((run) => !run.suspension))
      askAbout(context, { words: 'Without its certification, all automatic quoting is suspended at once.' });
    for (const { id, body } of core.facts.of('certificate'))
      if (covers(body, algorithm)) await core.logWriter.withdraw(core.author, id, 'Revoked');
    recordInDay();
  });
}
