import { onSubmit, setField } from './dom.js';
import { change, current, watch } from './state.js';

const FIELDS = ['name', 'number', 'region', 'timeZone'] as const;

watch((phone, previous) => {
  // Only what has changed, so that a refresh does not wipe what is being typed.
  for (const name of FIELDS) {
    if (phone.id !== previous?.id || phone[name] !== previous[name]) setField('settings-form', name, phone[name] ?? '');
  }
});

onSubmit('settings-form', (field) => {
  const edited = FIELDS.filter((name) => field(name) !== (current()[name] ?? ''));
  return change('PATCH', '', Object.fromEntries(edited.map((name) => [name, field(name) || null])));
});
