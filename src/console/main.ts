// Signs in, and picks or creates the phone that the cards show.
import './add-form.js';
import './calls-card.js';
import './import-card.js';
import './quiet-card.js';
import './settings-card.js';
import './stack-card.js';
import './week-card.js';
import type { PhoneView } from 'ringstack';
import { ApiError, api, hasToken, phonePath, setToken } from './api.js';
import { attempt, byId, h, onClick, onSubmit, setField } from './dom.js';
import { load } from './state.js';
import { browserZone } from './time.js';

const REFRESH_SECONDS = 10;
const MORE = ' more';

const picker = byId<HTMLSelectElement>('phones');
let cursor: string | null = null;

function show(...visible: string[]): void {
  for (const id of ['sign-in', 'create', 'picker', 'phone']) byId(id).hidden = !visible.includes(id);
  byId('sign-out').hidden = !hasToken();
}

const option = (id: string, name?: string | null): HTMLElement =>
  h('option', { value: id }, name ? `${name} (${id})` : id);

/** Adds a page of phones to the picker. A phone key cannot list them, but its refusal names its phone. */
async function listPhones(): Promise<void> {
  try {
    const page = await api<{ phones: PhoneView[]; next: string | null }>(
      'GET',
      `/v1/phones${cursor ? `?cursor=${cursor}` : ''}`,
    );
    picker.querySelector(`[value="${MORE}"]`)?.remove();
    picker.append(
      ...page.phones.map(({ id, name }) => option(id, name)),
      page.next ? h('option', { value: MORE }, 'More…') : '',
    );
    cursor = page.next;
  } catch (error) {
    if (!(error instanceof ApiError && error.phone)) throw error;
    picker.append(option(error.phone));
    byId('new-phone').hidden = true;
  }
}

async function start(): Promise<void> {
  cursor = null;
  picker.replaceChildren();
  try {
    await listPhones();
  } catch (error) {
    const hadToken = hasToken();
    if (!(error instanceof ApiError && (error.status === 401 || (hadToken && error.status === 403)))) throw error;
    setToken(null);
    show('sign-in');
    if (hadToken) throw error.status === 401 ? new Error('That token is wrong or has been revoked.') : error;
    return;
  }
  if (picker.length === 0) return show('create');
  show('picker');
  const first = picker.value;
  // The address may name a phone that has since been deleted.
  await open(decodeURIComponent(location.hash.slice(1)) || first).catch(() => open(first));
}

async function open(id: string): Promise<void> {
  await load(id);
  if (![...picker.options].some(({ value }) => value === id)) picker.prepend(option(id));
  picker.value = id;
  history.replaceState(null, '', `#${encodeURIComponent(id)}`);
  show('picker', 'phone');
}

onSubmit('sign-in-form', (field, form) => {
  setToken(field('token'));
  form.reset();
  return start();
});

onClick(byId('sign-out'), async () => {
  setToken(null);
  location.replace('.');
});

onClick(byId('new-phone'), async () => {
  byId('create').hidden = !byId('create').hidden;
  byId('create').querySelector('input')?.focus();
});

onSubmit('create-form', async (field) => {
  const id = field('phone');
  // PUT would replace the settings of a phone that exists.
  const exists = await api('GET', phonePath(id)).then(
    () => true,
    (error) => (error.status === 404 ? false : Promise.reject(error)),
  );
  if (exists) throw new Error(`There is a phone “${id}” already. Pick it above, or choose another id.`);
  await api('PUT', phonePath(id), { number: field('number') || null, timeZone: field('timeZone') || null });
  setField('create-form', 'phone', '');
  setField('create-form', 'number', '');
  await open(id);
  byId('quiet-switch').focus();
});

picker.addEventListener('change', () =>
  attempt(picker, async () => {
    const chosen = picker.value;
    if (chosen === MORE) await listPhones();
    await open(chosen === MORE ? decodeURIComponent(location.hash.slice(1)) : chosen);
  }),
);
addEventListener('hashchange', () => attempt(picker, start));

// Schedules turn over, and calls come in, while the page is open.
setInterval(() => {
  if (!document.hidden && !byId('phone').hidden) attempt(picker, () => load());
}, REFRESH_SECONDS * 1_000);

byId('zones').append(...Intl.supportedValuesOf('timeZone').map((value) => h('option', { value })));
setField('create-form', 'timeZone', browserZone());
await attempt(picker, start);
