// Schemes that a firm can add to any market. What a source leaves to the user stays a blank.
import { z } from 'zod';
import data from '../../../resources/markets/scheme-templates.json';
import { parseShipped } from '../base/shipped';
import { InputError } from '../base/errors';
import { classesIn, groupOfClass } from './classes';
import type { Rulebook } from './schema';
import { bucketSchema, schemeRulesSchema, windowSchema, type SchemeClass } from './scheme-schema';

const templateSchema = z.strictObject({
  source: z.string(),
  /** Without a `time`, the user gives one. */
  scheme: schemeRulesSchema.omit({ classes: true }).partial({ time: true }),
  /** The market's trading hours, unless given. */
  window: windowSchema.optional(),
  /** All the market's classes are judged together. */
  oneGroup: z.boolean().optional(),
  bucket: bucketSchema,
  open: z.array(z.string()).default([]),
});
export type SchemeTemplate = z.infer<typeof templateSchema>;

export const SCHEME_TEMPLATES: readonly SchemeTemplate[] = parseShipped(z.array(templateSchema), data);

/** The rulebook with one more scheme, for all its classes. */
export function withTemplate(rulebook: Rulebook, templateId: string, time?: string): Rulebook {
  const template = SCHEME_TEMPLATES.find(({ scheme }) => scheme.id === templateId);
  if (!template) throw new InputError(`There is no scheme template "${templateId}"`);
  const {
    scheme,
    oneGroup,
    bucket,
    window = { from: rulebook.phases.offer, to: rulebook.phases.closed },
  } = template;
  const ownTime = scheme.time ?? time;
  if (!ownTime) throw new InputError(`${scheme.title} needs the time to quote each day`);
  const classes = classesIn([rulebook]).map((marketClass): [string, SchemeClass] => {
    const { name, classRules } = marketClass;
    const unit = rulebook.schemes.find((it) => it.classes[name])?.classes[name]?.spreadUnit;
    const spreadUnit = unit ?? (classRules.quotedIn === 'price' ? 'cents' : 'bp');
    const group = oneGroup ? rulebook.market : groupOfClass(marketClass);
    return [name, { group, window, spreadUnit, buckets: [bucket] }];
  });
  const open = [...(rulebook.open ?? []), ...template.open];
  return {
    ...rulebook,
    schemes: [...rulebook.schemes, { ...scheme, time: ownTime, classes: Object.fromEntries(classes) }],
    ...(open.length > 0 && { open }),
  };
}
