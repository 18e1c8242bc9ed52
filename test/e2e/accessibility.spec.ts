import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { saveSetting } from '../../src/shared/settings/setting';
import { BILL, deskOf, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { time: '10:00', isins: [OLO_2027, OLO_2031, BILL], venue: { colleague: true } } });

/** Adds what axe finds serious in one part of the page to `found`. */
async function scan(page: Page, found: string[], where: string, part = 'html') {
  await expect(page.locator('.loading')).toHaveCount(0);
  await expect(page.getByText(/could not be shown|Internal error/)).toHaveCount(0);
  // The legacy mode runs in the page itself; the other opens a tab for every scan.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const { violations } = await axe.include(part).analyze();
  for (const { id, impact, nodes } of violations) {
    if (impact === 'serious' || impact === 'critical')
      found.push(`${where}: ${id} at ${nodes[0]?.html.slice(0, 160)}`);
  }
}

async function visitEach(choices: Locator, visit: (name: string) => Promise<void>) {
  for (const choice of await choices.all()) {
    await choice.click();
    await visit(await choice.innerText());
  }
}

for (const theme of ['dark', 'light']) {
  test(`axe finds nothing serious on any screen in the ${theme} theme`, async ({ terminal, rig }) => {
    const found: string[] = [];
    await rig.call(saveSetting, { name: 'appearance', value: { theme } });
    await expect(terminal.locator('html')).toHaveAttribute('data-theme', theme);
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
      const otherTabs = terminal
        .locator('main [role=tablist]')
        .first()
        .locator('[role=tab]:not(:first-child)');
      await visitEach(otherTabs, (tab) => scan(terminal, found, `${screen}, ${tab}`, 'main [role=tabpanel]'));
    });
    expect(found).toEqual([]);
  });
}
