import { api } from './api.js';
import { action, attempt, byId, h, offerUndo, onClick, onSubmit, redraw, setFields, splitList } from './dom.js';
import { notify, path, watch } from './state.js';

interface Contact {
  id?: string;
  name: string | null;
  numbers: string[];
  groups: string[];
}

const PAGE_SIZE = 5;

const search = byId<HTMLInputElement>('contact-search');
const form = byId<HTMLFormElement>('contact-form');
let shown: Contact[] = [];
let next: string | null = null;
let editing: Contact | undefined;
let latest = 0;
let typing: number | undefined;

watch((phone, previous) => {
  if (phone.id !== previous?.id) {
    search.value = '';
    fill(undefined);
  }
  // A toggle changes no contact, and must not fold a long list back up.
  if (phone.id !== previous?.id || phone === previous) attempt(search, () => list());
});

search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(() => attempt(search, () => list()), 200);
});
onClick(byId('contacts-more'), () => list(next ?? ''));
onClick(byId('contact-cancel'), async () => close());

async function list(cursor = ''): Promise<void> {
  const request = ++latest;
  const query = new URLSearchParams({
    q: search.value.trim(),
    limit: `${cursor ? 10 * PAGE_SIZE : PAGE_SIZE}`,
    cursor,
  });
  const page = await api<{ contacts: Contact[]; next: string | null }>('GET', path(`/contacts?${query}`));
  if (request !== latest) return;
  shown = [...(cursor ? shown : []), ...page.contacts];
  next = page.next;
  byId('contacts-more').hidden = next === null;
  const none = h('li', { class: 'note' }, search.value ? 'No contact matches.' : 'No contacts yet.');
  redraw(byId('contacts'), shown.length > 0 ? shown.map(contactItem) : [none]);
}

function contactItem(contact: Contact): HTMLElement {
  const { id, name, numbers, groups } = contact;
  const label = name ?? numbers[0] ?? '';
  const actions = [
    action('Edit', label, () => editContact(contact), `contact ${id}`),
    action('Delete', label, () => remove(contact, label), id),
  ];
  return h(
    'li',
    { class: 'item' },
    h(
      'div',
      { class: 'row' },
      h('span', {}, h('bdi', {}, name ?? 'No name'), ...groups.map((group) => h('span', { class: 'badge' }, group))),
      h('span', { class: 'actions' }, ...actions),
    ),
    h(
      'p',
      { class: 'note' },
      numbers.slice(0, 3).join(', ') + (numbers.length > 3 ? ` and ${numbers.length - 3} more` : ''),
    ),
  );
}

const urlOf = (id = ''): string => path(`/contacts/${encodeURIComponent(id)}`);
const store = (contact: Contact): Promise<void> => api('PUT', urlOf(contact.id), contact).then(notify);

async function remove(contact: Contact, label: string): Promise<void> {
  await api('DELETE', urlOf(contact.id)).then(notify);
  offerUndo('contacts-undo', `Deleted ${label}`, () => store(contact));
}

/** One with no id is new. */
export async function editContact(contact: Contact): Promise<void> {
  fill(contact);
  byId<HTMLDetailsElement>('contact').open = true;
  form.querySelector('input')?.focus();
}

function fill(contact: Contact | undefined): void {
  editing = contact;
  setFields(form.id, {
    name: contact?.name ?? '',
    numbers: contact?.numbers.join(', ') ?? '',
    groups: contact?.groups.join(', ') ?? '',
  });
  byId('contact-title').textContent = contact?.id ? 'Edit a contact' : 'Add a contact';
}

function close(): void {
  fill(undefined);
  byId<HTMLDetailsElement>('contact').open = false;
  byId('contact-title').focus();
}

onSubmit(form.id, async (field) => {
  // A group's name may hold a comma, so those that it had are picked out whole.
  const kept = editing?.groups.filter((group) => group.includes(',') && field('groups').includes(group)) ?? [];
  const groups = [...kept, ...splitList(kept.reduce((text, group) => text.replace(group, ''), field('groups')).trim())];
  const numbers = field('numbers') === editing?.numbers.join(', ') ? editing.numbers : splitList(field('numbers'));
  // Contacts are listed by id, so it starts with the name.
  const stem =
    field('name')
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 40) ?? 'contact';
  const id = editing?.id ?? `${stem}-${crypto.getRandomValues(new Uint32Array(1))[0]?.toString(16)}`;
  await store({ id, name: field('name') || null, numbers, groups });
  close();
});
