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
export function onSubmit(
  id: string,
  action: (field: (name: string) => string, form: HTMLFormElement) => Promise<unknown>,
): void {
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

export function setField(formId: string, name: string, value: string): void {
  byId(formId)
    .querySelectorAll<HTMLInputElement>(`[name="${name}"]`)
    .forEach((input) => {
      input.value = value;
    });
}
