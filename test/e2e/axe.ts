import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';

export const AXE_SOURCE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** What axe finds wrong in a part of the page. */
export async function violationsIn(page: Page, part = 'html') {
  // The page has no frames, so axe needs no second page to collect their results. Passes are not described.
  const axe = new AxeBuilder({ page, axeSource: AXE_SOURCE }).setLegacyMode();
  return (
    await axe
      .options({ resultTypes: ['violations'] })
      .include(part)
      .analyze()
  ).violations;
}
