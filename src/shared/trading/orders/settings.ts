import { z } from 'zod';
import { setting } from '../../protocol/setting';
import { rolesSchema } from '../../protocol/roles';

export const rolesSetting = setting('roles', z.object({ roles: rolesSchema.default({}) }));
