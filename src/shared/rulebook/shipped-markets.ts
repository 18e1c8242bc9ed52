// Markets that are off until a firm turns them on, or `--rulebook` names them.
import data from '../../../resources/markets/markets.json';
import { parseShipped } from '../base/shipped';
import { rulebookSchema, type ClassRules, type Rulebook } from './schema';
import { withTemplate } from './templates';

interface Entry {
  market: string;
  inEu: boolean;
  template: string;
  classes: Record<string, Pick<ClassRules, 'quotedIn'>>;
  open: string[];
}

function rulebookOf({ inEu, template, classes, open, ...own }: Entry): Rulebook {
  const { market } = own;
  const byTemplate: Record<string, object> = data.byTemplate;
  const whole = Object.entries(classes).map(([name, rules]) => [
    name,
    { ...rules, lots: data.lots[rules.quotedIn], issuer: market, group: `${market}-${name}` },
  ]);
  const rulebook = parseShipped(rulebookSchema, {
    ...data.common,
    ...(inEu && data.inEu),
    ...byTemplate[template],
    ...own,
    classes: Object.fromEntries(whole) as unknown,
    schemes: [],
    open: [...open, ...data.open],
  });
  return withTemplate(rulebook, template);
}

export const SHIPPED_MARKETS: readonly Rulebook[] = (data.markets as unknown as Entry[]).map(rulebookOf);
