import { databaseTopic } from '../../shared/audit/people/api';
import { useTopicValue } from './core';

/** Who is signed in to the firm's database. Null where the folder has none, and so no second person. */
export function useLogin(): string | null {
  return useTopicValue(databaseTopic, ({ person }) => person?.login) ?? null;
}
