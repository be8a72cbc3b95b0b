// The policies of the phone on the page, and the form in which an admin chooses them.
import type { Activation, PolicyView } from 'ringstack/core';
import { api } from './api.js';
import { attempt, byId, h, onSubmit } from './dom.js';
import { change, current, watch } from './state.js';

export interface Placed {
  rule: Activation;
  policy?: PolicyView;
}

/** The phone's rules and its policies', outermost first, as the service orders them. */
export async function wholeStack(): Promise<Placed[]> {
  const { policies, strategies } = current();
  const included = await Promise.all(
    policies.map((id) => api<PolicyView>('GET', `/v1/policies/${encodeURIComponent(id)}`)),
  );
  const placed: Placed[] = [
    ...included.flatMap((policy) => policy.strategies.map((rule) => ({ rule, policy }))),
    ...strategies.map((rule) => ({ rule })),
  ];
  return placed
    .sort(({ rule: a }, { rule: b }) => a.priority - b.priority || Number(Boolean(a.when)) - Number(Boolean(b.when)))
    .reverse();
}

const details = byId<HTMLDetailsElement>('policies');

details.addEventListener('toggle', () => details.open && attempt(details, showChoices));
watch((phone, previous) => {
  if (details.open && (phone.id !== previous?.id || `${phone.policies}` !== `${previous.policies}`))
    attempt(details, showChoices);
});

async function showChoices(): Promise<void> {
  const all: PolicyView[] = [];
  for (let cursor: string | null = ''; cursor !== null; ) {
    const page: { policies: PolicyView[]; next: string | null } = await api(
      'GET',
      `/v1/policies?limit=1000&cursor=${cursor}`,
    );
    all.push(...page.policies);
    cursor = page.next;
  }
  const choices = all.map(({ id, name }) =>
    h(
      'label',
      { class: 'inline' },
      h('input', {
        type: 'checkbox',
        name: 'policy',
        value: id,
        ...(current().policies.includes(id) && { checked: '' }),
      }),
      name ? `${name} (${id})` : id,
    ),
  );
  byId('policy-choices').replaceChildren(
    ...(choices.length > 0 ? choices : ['There are none yet. Create one with PUT /v1/policies/{id}.']),
  );
}

onSubmit('policies-form', (_field, form) => {
  const ticked = new FormData(form).getAll('policy');
  const { policies, revision } = current();
  // Their order matters, so those that stay keep it.
  return change(
    'PATCH',
    '',
    { policies: [...new Set([...policies.filter((id) => ticked.includes(id)), ...ticked])] },
    revision,
  );
});
