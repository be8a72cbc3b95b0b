// Signs in, and picks or creates the phone that the cards show.
import './calls-card.js';
import './contacts-card.js';
import './import-card.js';
import './quiet-card.js';
import './settings-card.js';
import './stack-card.js';
import './week-card.js';
import type { PhoneView } from 'ringstack/core';
import { ApiError, api, hasToken, phonePath, setToken } from './api.js';
import { attempt, byId, h, onClick, onSubmit, setField } from './dom.js';
import { follow } from './live.js';
import { browserRegion, REGIONS } from './regions.js';
import { current, load } from './state.js';
import { browserZone } from './time.js';

const MORE = ' more';

const picker = byId<HTMLSelectElement>('phones');
let cursor: string | null = null;

function show(...visible: string[]): void {
  for (const id of ['sign-in', 'create', 'picker', 'phone']) byId(id).hidden = !visible.includes(id);
  byId('sign-out').hidden = !hasToken();
  listen();
}

/** Only while the phone can be seen: six streams would use up the browser's connections to this host. */
function listen(): void {
  follow(document.hidden || byId('phone').hidden ? undefined : picker.value, () => attempt(picker, start));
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
    for (const id of ['new-phone', 'policies']) byId(id).hidden = true;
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
  const settings = Object.fromEntries(['number', 'region', 'timeZone'].map((name) => [name, field(name) || null]));
  await api('PUT', phonePath(id), settings, { onlyNew: true }).catch((error) => {
    throw error.status === 412
      ? new Error(`There is a phone “${id}” already. Pick it above, or choose another id.`)
      : error;
  });
  setField('create-form', 'phone', '');
  setField('create-form', 'number', '');
  await open(id);
  byId('quiet-switch').focus();
});

picker.addEventListener('change', () =>
  attempt(picker, async () => {
    const chosen = picker.value;
    // It names the phone that the cards show, until another has been loaded.
    picker.value = current().id;
    await (chosen === MORE ? listPhones() : open(chosen));
  }),
);
addEventListener('hashchange', () => attempt(picker, start));
document.addEventListener('visibilitychange', listen);

// A number with its country code knows better than the suggestion.
const region = byId<HTMLInputElement>('new-region');
byId<HTMLInputElement>('new-number').addEventListener('input', function () {
  if (this.value.startsWith('+') && region.value === region.defaultValue) region.value = '';
});
region.defaultValue = browserRegion();
byId('regions').append(...REGIONS.map(({ code, name }) => h('option', { value: code }, name)));
byId('zones').append(...Intl.supportedValuesOf('timeZone').map((value) => h('option', { value })));
setField('create-form', 'timeZone', browserZone());
await attempt(picker, start);
