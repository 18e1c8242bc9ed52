import type { ReactNode } from 'react';
import { ROLE_NAMES, roleIn, ROLES, type Role } from '../../../../shared/protocol/roles';
import { classNames } from '../../../../shared/rulebook/classes';
import { BUILT_IN_RULES } from '../../../../shared/rulebook/day-rules';
import { rolesSetting } from '../../../../shared/trading/orders/settings';
import { SettingForm, useInstruments } from '../../../shell';
import { Select } from '../../../ui';

const OPTIONS = ROLES.map((value) => ({ value, label: ROLE_NAMES[value] }));
const HINTS: Record<Role, string> = {
  marketMaker: 'Quotes, flagged or not, and all orders',
  liquidityProvider: 'Unflagged quotes and all orders',
  priceTaker: 'Orders only',
  midPriceOnly: 'Mid-price orders only',
};

export function RoleSettings(): ReactNode {
  const listed = new Set(useInstruments()?.map((instrument) => instrument.class));
  const classes = listed.size > 0 ? [...listed] : classNames(BUILT_IN_RULES.rulebooks);
  return (
    <SettingForm setting={rolesSetting}>
      {({ roles }, change) => (
        <>
          <p className="muted">
            The role in which the venue has admitted the firm, for each class. The tickets offer only what it
            allows. Obligations follow the assignment list, not the role.
          </p>
          <div className="orders-roles">
            {classes.map((name) => (
              <Select
                key={name}
                label={`Role in ${name}`}
                options={OPTIONS}
                hint={HINTS[roleIn(roles, name)]}
                value={roleIn(roles, name)}
                onChange={(role) => change({ roles: { ...roles, [name]: role } })}
              />
            ))}
          </div>
        </>
      )}
    </SettingForm>
  );
}
