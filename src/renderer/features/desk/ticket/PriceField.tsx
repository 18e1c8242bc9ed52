import type { ReactNode } from 'react';
import type { TypedPrice } from '../../../../shared/desk/api';
import type { QuotedIn } from '../../../../shared/market/quote';
import { splitUnit, UNIT_SUFFIX } from '../../../../shared/desk/typed-price';
import { TextField, type TextFieldProps } from '../../../ui';

interface Props extends TextFieldProps {
  /** The unit of this field, and the instrument's. */
  unit: QuotedIn;
  quotedIn: QuotedIn;
  /** What the core made of `value`. */
  read: TypedPrice | null | undefined;
}

/** One of two fields over the same typed text. The one that was not typed in shows the conversion. */
export function PriceField({ unit, quotedIn, read, value, onChange, ...field }: Props): ReactNode {
  const typed = splitUnit(value);
  const typedHere = (typed.unit ?? quotedIn) === unit;
  const worked = typed.number && (unit === quotedIn ? read?.price : read?.converted);
  return (
    <TextField
      numeric
      maxLength={20}
      value={typedHere ? typed.number : (worked ?? '')}
      onChange={(text) =>
        onChange(unit === quotedIn || !text || splitUnit(text).unit ? text : text + UNIT_SUFFIX[unit])
      }
      onFocus={(event) => event.target.select()}
      {...field}
    />
  );
}
