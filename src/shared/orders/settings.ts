import { z } from 'zod';
import { setting } from '../settings/setting';
import { rolesSchema } from './roles';

export const rolesSetting = setting('roles', z.object({ roles: rolesSchema.default({}) }));
