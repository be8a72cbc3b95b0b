// The phones and policies that the user's token reaches.
import type { View } from '../model/types.js';
import { get, getList, hasStatus, hasToken, setToken } from './client.js';
import { type OwnerAddress, pathOf } from './owner.js';

export interface Entry extends OwnerAddress {
  name: string | null;
}

export interface Directory {
  /** Set if the user has to sign in. It says why, unless they have not tried yet. */
  signIn?: { refusal?: string };
  isAdmin: boolean;
  entries: Entry[];
  hasMore: boolean;
}

/** Lists up to `count` phones and as many policies, and `wanted` too if it exists. */
export async function readDirectory(count: number, wanted: OwnerAddress | undefined): Promise<Directory> {
  try {
    return await readAsAdmin(count, wanted);
  } catch (error) {
    if (!hasStatus(error, 401, 403)) throw error;
    const nothing = { isAdmin: false, entries: [], hasMore: false };
    // A phone key cannot list phones, but its refusal names its own.
    if (error.phone) return { ...nothing, entries: [{ kind: 'phone', id: error.phone, name: null }] };
    if (!hasToken() && error.status === 403) throw error;
    if (!hasToken()) return { ...nothing, signIn: {} };
    setToken(null);
    return {
      ...nothing,
      signIn: { refusal: error.status === 401 ? 'That token is wrong or has been revoked.' : error.message },
    };
  }
}

async function readAsAdmin(count: number, wanted: OwnerAddress | undefined): Promise<Directory> {
  const phones = await getList<View>('/v1/phones', count);
  const policies = await getList<View>('/v1/policies', count);
  const entries: Entry[] = [
    ...phones.items.map(({ id, name }) => ({ kind: 'phone' as const, id, name })),
    ...policies.items.map(({ id, name }) => ({ kind: 'policy' as const, id, name })),
  ];
  if (wanted && !entries.some((entry) => pathOf(entry) === pathOf(wanted))) {
    // It may be further down the list, or may have been deleted.
    const view = await get<View>(pathOf(wanted)).catch((error) => {
      if (!hasStatus(error, 404, 422)) throw error;
    });
    if (view) entries.push({ ...wanted, name: view.name });
  }
  return { isAdmin: true, entries, hasMore: phones.hasMore || policies.hasMore };
}
