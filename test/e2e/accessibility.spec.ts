import type { Locator, Page } from '@playwright/test';
import type axe from 'axe-core';
import { AXE_SOURCE } from './axe';
import { BILL, deskOf, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { time: '10:00', isins: [OLO_2027, OLO_2031, BILL], venue: { colleague: true } } });

/** Adds what axe finds serious in one part of the page to `found`. The themes differ in colour alone. */
async function scan(page: Page, found: string[], where: string, part = 'html') {
  await expect(page.locator('.loading')).toHaveCount(0);
  await expect(page.getByText(/could not be shown|Internal error/)).toHaveCount(0);
  const violations = await page.evaluate(async (context) => {
    const run = async (theme: string, options: axe.RunOptions) => {
      document.documentElement.dataset.theme = theme;
      const { violations } = await window.axe.run(context, { resultTypes: ['violations'], ...options });
      return violations.map(({ id, impact, nodes }) => ({ theme, id, impact, html: nodes[0].html }));
    };
    // A rule's impact is fixed, so these could find nothing serious. Only the rules themselves tell it.
    const slight = window.axe['_audit'].rules.filter(({ impact }) => ['minor', 'moderate'].includes(impact));
    const rules = Object.fromEntries(slight.map(({ id }) => [id, { enabled: false }]));
    return [
      ...(await run('light', { runOnly: ['color-contrast', 'link-in-text-block'] })),
      ...(await run('dark', { rules })),
    ];
  }, part);
  for (const { theme, id, impact, html } of violations) {
    if (impact === 'serious' || impact === 'critical') found.push(`${where}, ${theme}: ${id} at ${html}`);
  }
}

async function visitEach(choices: Locator, visit: (name: string) => Promise<void>) {
  for (const choice of await choices.all()) {
    await choice.click();
    await visit(await choice.innerText());
  }
}

test('axe finds nothing serious on any screen, in either theme', async ({ terminal }) => {
  test.slow();
  const found: string[] = [];
  // Loaded once: axe's Playwright wrapper would parse its whole source again for every scan.
  await terminal.evaluate(AXE_SOURCE);
  await expect(deskOf(terminal).monitor).toContainText('Strategy');
  await scan(terminal, found, 'Desk');

  const dockTabs = terminal.locator('.dv-tab');
  const behind = await dockTabs.evaluateAll((tabs) => tabs.map((tab) => tab.ariaSelected !== 'true'));
  for (const tab of (await dockTabs.all()).filter((_, index) => behind[index])) {
    await tab.click();
    await scan(terminal, found, await tab.innerText(), '.dv-active-group');
  }
  for (const key of ['F1', 'ControlOrMeta+k', 'Alt+p']) {
    await terminal.keyboard.press(key);
    await scan(terminal, found, `The dialog on ${key}`, '[role=dialog]');
    await terminal.keyboard.press('Escape');
  }

  const screens = terminal.getByRole('navigation', { name: 'Screens' }).getByRole('button');
  await visitEach(screens.filter({ hasNotText: 'Desk' }), async (screen) => {
    await scan(terminal, found, screen, 'main');
    const otherTabs = terminal.locator('main [role=tablist]').first().locator('[role=tab]:not(:first-child)');
    await visitEach(otherTabs, (tab) => scan(terminal, found, `${screen}, ${tab}`, 'main [role=tabpanel]'));
  });
  expect(found).toEqual([]);
});
