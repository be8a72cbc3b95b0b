import { api } from './api.js';
import { byId, h, onSubmit } from './dom.js';
import { notify, path, watch } from './state.js';

const MAX_SHOWN = 500;

interface Report {
  imported: number;
  withoutNumber: number;
  notes?: string[];
  skipped: { line: number; value: string; reason: string }[];
}

watch((phone, previous) => {
  if (phone.id !== previous?.id) byId('report').replaceChildren();
});

onSubmit('import-form', async (field, form) => {
  const query = new URLSearchParams({ mode: field('replace') ? 'replace' : 'merge' });
  for (const name of ['group', 'encoding'].filter(field)) query.set(name, field(name));
  if (field('nameless')) query.set('nameless', 'true');
  const file = new FormData(form).get('file') as File;
  const bar = byId<HTMLProgressElement>('progress');
  const onProgress = (fraction: number): void => {
    // Once the file is sent, there is no telling how far the service has got.
    if (fraction < 1) bar.value = fraction;
    else bar.removeAttribute('value');
  };

  byId('report').replaceChildren(`Importing ${file.name}…`);
  Object.assign(bar, { hidden: false, value: 0 });
  const report = await api<Report>('POST', path(`/contacts/import?${query}`), file, { onProgress }).finally(() => {
    bar.hidden = true;
    byId('report').replaceChildren();
  });
  showReport(report);
  form.reset();
  notify();
});

function showReport({ imported, withoutNumber, skipped, notes = [] }: Report): void {
  const lines = skipped
    .slice(0, MAX_SHOWN)
    .map(({ line, value, reason }) => `Line ${line}: ${reason.includes(value) ? '' : `${value}: `}${reason}`);
  if (skipped.length > MAX_SHOWN) lines.push(`${skipped.length - MAX_SHOWN} more are in the API's report.`);
  byId('report').replaceChildren(
    h(
      'p',
      {},
      h('strong', {}, `${imported} imported`),
      `, ${withoutNumber} without a number, ${skipped.length} skipped.`,
    ),
    h('ul', { class: 'note' }, ...[...notes, ...lines].map((line) => h('li', {}, line))),
  );
}
