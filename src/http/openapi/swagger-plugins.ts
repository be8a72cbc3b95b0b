// What we add to Swagger UI. Each function is sent to the browser as text, so it can use nothing outside itself.

interface ListedOperation {
  getIn(path: string[]): number;
}

export const byRank = (a: ListedOperation, b: ListedOperation): number =>
  a.getIn(['operation', 'x-rank']) - b.getIn(['operation', 'x-rank']);

type IsShown = (thing: string[], isShownAtFirst: boolean) => boolean;

/** By itself, Swagger UI opens either every section or none. */
export const openFirstSections = (): object => ({
  statePlugins: {
    layout: {
      wrapSelectors: {
        isShown: (isShown: IsShown) => (_state: unknown, thing: string[], usually: boolean) => {
          const isFolded = thing[0] === 'operations-tag' && !/^(Start here|Quiet mode|Strategies)$/.test(`${thing[1]}`);
          return isShown(thing, usually && !isFolded);
        },
      },
    },
  },
});

interface ResponseProps {
  code: string;
  response: { get(key: 'description'): string };
}

interface System {
  React: { createElement(kind: unknown, props: object | null, ...children: unknown[]): unknown };
  authActions: { restoreAuthorization(saved: { authorized: object }): void };
  authSelectors: { authorized(): { toJS(): object } };
}

/** Shows each error of an operation as one line, which opens to its sample. */
export const foldErrors = (): object => ({
  wrapComponents: {
    response:
      (Response: unknown, { React: { createElement: element } }: System) =>
      (props: ResponseProps) => {
        if (props.code.startsWith('2')) return element(Response, props);
        const line =
          props.code === 'default'
            ? 'Other errors'
            : `${props.code}: ${props.response.get('description').replaceAll('`', '')}`;
        const sample = element('table', null, element('tbody', null, element(Response, props)));
        const folded = element('details', { className: 'folded-error' }, element('summary', null, line), sample);
        return element('tr', null, element('td', { colSpan: 3 }, folded));
      },
  },
});

declare const sessionStorage: { getItem(key: string): string | null; setItem(key: string, value: string): void };

/** Keeps the token until the tab is closed. Swagger UI's own option would keep it on the disk for good. */
export const keepToken = (): object => ({
  afterLoad({ authActions }: System): void {
    const saved = sessionStorage.getItem('ringstack-swagger');
    if (saved) authActions.restoreAuthorization({ authorized: JSON.parse(saved) });
  },
  statePlugins: {
    auth: {
      wrapActions: {
        // Swagger UI calls this after each press of Authorize or Logout.
        persistAuthorizationIfNeeded:
          (_usual: unknown, { authSelectors }: System) =>
          () =>
            sessionStorage.setItem('ringstack-swagger', JSON.stringify(authSelectors.authorized().toJS())),
      },
    },
  },
});
