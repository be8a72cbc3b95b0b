/** A form's fields as text, by their names. */
export type Fields = Record<string, string>;
export type Field = (name: string) => string;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as T;
}

/** Children that are strings become text nodes, so no name from a caller or a file can become markup. */
export function h(tag: string, attributes: Record<string, string> = {}, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Runs an action, and shows its error in words inside the card that it came from. */
export async function attempt(origin: HTMLElement, action: () => Promise<unknown>): Promise<void> {
  const card = origin.closest('section');
  const banner = byId('page-error');
  banner.hidden = true;
  card?.querySelector('.error')?.remove();
  try {
    await action();
  } catch (error) {
    const words = error instanceof Error ? error.message : String(error);
    if (card?.offsetParent) card.append(h('p', { class: 'error', role: 'alert' }, words));
    else Object.assign(banner, { textContent: words, hidden: false });
  }
}

export function onClick(button: HTMLElement, action: () => Promise<unknown>): HTMLElement {
  button.addEventListener('click', () => attempt(button, action));
  return button;
}

/** The action gets the form, and a reader of its trimmed text fields. */
export function onSubmit(id: string, action: (field: Field, form: HTMLFormElement) => Promise<unknown>): void {
  const form = byId<HTMLFormElement>(id);
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (form.ariaBusy === 'true') return;
    const data = new FormData(form);
    form.ariaBusy = 'true';
    await attempt(form, () => action((name) => String(data.get(name) ?? '').trim(), form));
    form.ariaBusy = 'false';
  });
}

const inputs = (formId: string, name: string): HTMLInputElement[] => [
  ...byId(formId).querySelectorAll<HTMLInputElement>(`[name="${CSS.escape(name)}"]`),
];

/** A box is ticked by any text. */
export function setField(formId: string, name: string, value: string): void {
  for (const input of inputs(formId, name)) {
    if (input.type === 'checkbox') input.checked = value !== '';
    else input.value = value;
  }
}

export function setFields(formId: string, fields: Fields): void {
  for (const [name, value] of Object.entries(fields)) setField(formId, name, value);
}

export const splitList = (text: string): string[] => text.split(/\s*,\s*/).filter(Boolean);

/** A quiet button in a list. `of` tells it from its neighbours, for screen readers and across a redraw. */
export function action(label: string, of: string, act: () => Promise<unknown>, id = of): HTMLElement {
  return onClick(
    h('button', { id: `${label} ${id}`, type: 'button', class: 'link', 'aria-label': `${label} ${of}` }, label),
    act,
  );
}

/** Keeps a keyboard user's place, or hands it on if their item is gone. */
export function redraw(list: HTMLElement, items: HTMLElement[]): void {
  const focused = list.contains(document.activeElement) && document.activeElement?.id;
  list.replaceChildren(...items);
  if (focused)
    (
      document.getElementById(focused) ?? list.closest('section')?.querySelector<HTMLElement>('summary, button')
    )?.focus();
}

/** Says what was done, beside a button that takes it back. */
export function offerUndo(id: string, done: string, undo: () => Promise<unknown>): void {
  const button = action('Undo', done, async () => {
    await undo();
    redraw(byId(id), []);
  });
  byId(id).replaceChildren(`${done}. `, button);
  button.focus();
}
