import { quote } from '../../core/input/errors.js';
import type { Stored } from '../../core/ruleset.js';
import { lockPhone, type PhoneRow, parseStored, updatePhone } from '../../store/phones.js';
import { countInclusions, lockPolicies, setInclusions } from '../../store/policies.js';
import type { Sql } from '../../store/store.js';
import type { Context } from '../context.js';

/** Whether a phone names a policy that was not found, or one that is not protected from deletion. */
export async function needsRepair(
  sql: Sql,
  { uid }: PhoneRow,
  stored: Stored,
  policiesFound: number,
): Promise<boolean> {
  const named = stored.policies?.length ?? 0;
  if (named === 0) return false;
  return policiesFound !== named || (await countInclusions(sql, uid)) !== named;
}

/**
 * Release 0.2.0 could let a policy be deleted just as a phone included it, and leave the phone naming a policy that is
 * gone. This takes such a name out of the phone, and protects the phone's other policies from deletion again.
 */
export async function repairInclusions({ store, log }: Context, storedId: string): Promise<void> {
  const lost = await store.transaction(async (tx) => {
    const row = await lockPhone(tx, storedId);
    if (!row) return [];
    const stored = await parseStored(row);
    const named = stored.policies ?? [];
    const existing = await lockPolicies(tx, named);
    await setInclusions(tx, row.uid, existing);
    if (existing.length === named.length) return [];

    const repaired: Stored = { ...stored, policies: existing.length > 0 ? existing : undefined };
    await updatePhone(tx, row.uid, row.revision + 1, JSON.stringify(repaired));
    return named.filter((id) => !existing.includes(id));
  });
  for (const id of lost)
    log(
      'warn',
      `The phone ${quote(storedId)} included the policy ${quote(id)}, which is gone. It no longer includes it.`,
    );
}
