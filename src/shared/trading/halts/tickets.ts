import type { Desk } from '../../desk/desk';
import { haltedWords } from './views';

/** A ticket's preview, which during a halt says so in place of "Ready". A fault in the typing comes first. */
export function unlessHalted<Draft extends { isin: string }, Preview extends { fault: string | null }>(
  preview: (desk: Desk, draft: Draft) => Preview,
): (desk: Desk, draft: Draft) => Preview {
  return (desk, draft) => {
    const previewed = preview(desk, draft);
    return { ...previewed, fault: previewed.fault ?? haltedWords(desk, draft.isin) };
  };
}
