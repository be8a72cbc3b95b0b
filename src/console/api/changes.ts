// Changes a phone or a policy. No change overwrites one that the page has not shown, and each can be undone.
import { isSame } from '../../core/input/json.js';
import type { DryRun, Rule, View } from '../model/types.js';
import { get, type Request, reword, send } from './client.js';
import type { Owner } from './owner.js';
import { requestFor } from './rule-requests.js';

const CHANGED_MEANWHILE = 'Something was changed elsewhere meanwhile, so nothing was saved. Check it, and try again.';
const TOO_LATE_TO_UNDO = 'This cannot be undone any more, because something else has been changed since.';

/** What was done. A function runs after the change, and so can check what it has really come to. */
type Done = string | ((notes?: string[]) => string | Promise<string>);

/** Sends a change and offers to undo it. Unless `reverse` says otherwise, Undo puts the rules back as they were. */
export async function change(owner: Owner, done: Done, request: Request, reverse?: Request): Promise<void> {
  const { etag, body } = await send<{ notes?: string[] }>({ ...request, ifMatch: `"${owner.view.revision}"` })
    .catch(reword(412, CHANGED_MEANWHILE))
    .finally(owner.reload);

  owner.report(typeof done === 'string' ? done : await done(body.notes), async () => {
    const now = await get<View>(owner.path);
    const undo = reverse ?? (await checkedRequest(owner.path, now.strategies, owner.view.strategies));
    await send({ ...undo, ifMatch: etag }).catch(reword(412, TOO_LATE_TO_UNDO));
  });
}

export async function changeRules(owner: Owner, done: Done, rules: readonly Rule[]): Promise<void> {
  await change(owner, done, await checkedRequest(owner.path, owner.view.strategies, rules));
}

export function changeSettings(owner: Owner, done: string, settings: object): Promise<void> {
  const previous = Object.entries(owner.view).filter(([key]) => key in settings);
  const patch = (body: object): Request => ({ method: 'PATCH', path: owner.path, body });
  return change(owner, done, patch(settings), patch(Object.fromEntries(previous)));
}

export async function dryRun(request: Request): Promise<DryRun> {
  return (await send<DryRun>({ ...request, path: `${request.path}?dryRun=true` })).body;
}

/**
 * Renaming a rule, or moving it among its equals, sends all the rules. A custom strategy may then read its own stored
 * options differently, so this tries such a request first, and refuses it if it would alter them.
 */
async function checkedRequest(path: string, before: readonly Rule[], after: readonly Rule[]): Promise<Request> {
  const request = requestFor(path, before, after);
  if (request.path !== `${path}/strategies`) return request;

  const { strategies: result } = await dryRun(request);
  const hasStoredOptions = (rule: Rule): boolean =>
    before.some(({ strategy, options }) => strategy === rule.strategy && isSame(options, rule.options));
  const keepsOptions = (rule: Rule): boolean =>
    result.some(({ name, options }) => name === rule.name && isSame(options, rule.options));
  const altered = after.find((rule) => hasStoredOptions(rule) && !keepsOptions(rule));
  if (altered) throw new Error(`Nothing was saved, because this would also alter the options of “${altered.name}”.`);
  return request;
}
