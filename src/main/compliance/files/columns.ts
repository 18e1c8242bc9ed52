// The headings in force, and what they say.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { Conventions } from './conventions';
import { FileError, placed, shown } from './file-error';
import type { Cell } from './grid';
import { mappingOf, type Header } from './header';
import { scaleUnder, sizeUnitIn, spaced, type SizeUnit } from './heading-units';
import { fieldsOf, type Layout, type Mapping } from './layout';
import type { Oddities } from './oddities';
import type { Source } from './source';
import { Statuses } from './statuses';
import { zoneUnder } from './time-zone';

export class Columns<Field extends string> {
  readonly headings: string[];
  readonly mapping: Mapping<Field>;
  readonly conventions: Conventions<Field>;
  readonly statuses: Statuses | undefined;
  /** Of times with no offset, where the user or a heading names it. */
  readonly zone: TimeZone | undefined;
  readonly sizeUnits = new Map<Field, SizeUnit>();
  /** What turns a number into the field's own unit, where that is not 1. */
  readonly scales = new Map<Field, number>();
  /** Those whose heading says that they hold yields and no prices. */
  readonly inYield: Field[] = [];
  /** Known once, so that the rows of a long log need not ask. */
  readonly hasZoneColumn: boolean;
  readonly statesSizeUnit: boolean;
  /** Those that a row must leave empty. */
  readonly refused: Field[];

  constructor(
    readonly source: Source,
    readonly layout: Layout<Field>,
    header: Header,
    readonly oddities: Oddities,
    /** The row of units under the headings. */
    private readonly units: readonly Cell[] = [],
  ) {
    const { options } = source;
    this.headings = header.headings;
    this.mapping = mappingOf(source, layout, header.headings);
    this.conventions = new Conventions(header, layout, this.mapping, options);
    const rules = options.columns?.status === '' ? undefined : layout.statuses;
    const statuses = rules && new Statuses(rules, this.headings, this.mapping, oddities);
    this.statuses = statuses?.columns.length ? statuses : undefined;
    const fields = fieldsOf(layout).filter((field) => this.mapping[field] !== undefined);
    this.refused = fields.filter((field) => layout.columns[field].refused);
    for (const field of fields) this.takeUnit(field, header.line);
    this.hasZoneColumn = 'time_zone' in this.mapping;
    this.statesSizeUnit = this.sizeUnits.size > 0 || 'unit' in this.mapping || options.sizes !== undefined;
    const dated = fields.filter((it) => layout.columns[it].measure === 'clock' || it === 'date');
    try {
      this.zone = layout.assumedZone
        ? zoneUnder(
            options,
            dated.map((it) => this.described(it)),
          )
        : undefined;
    } catch (error) {
      throw placed(error, source.name, header.line);
    }
  }

  /** The heading, with the unit under it. */
  described(field: Field): string {
    const at = this.mapping[field] ?? -1;
    return `${this.headings[at] ?? ''} ${this.units[at] ?? ''}`.trim();
  }

  private takeUnit(field: Field, line: number): void {
    const [heading, { measure }] = [this.described(field), this.layout.columns[field]];
    const sizeUnit = measure === 'size' ? sizeUnitIn(heading) : undefined;
    if (sizeUnit) this.sizeUnits.set(field, sizeUnit);
    const words = spaced(heading);
    if (measure === 'level' && / (yield|yld|bps?) /.test(words) && !/ (price|px) /.test(words))
      this.inYield.push(field);
    const scale = scaleUnder(heading, measure);
    if (scale === null) {
      const cause = `${shown(heading)} names a unit in which ${field} cannot be read`;
      throw new FileError(this.source.name, { line, cause, settledBy: 'columns' });
    }
    if (scale !== 1) this.scales.set(field, scale);
  }
}
