import type { VNode } from 'preact';
import type { Warning } from '../model/types.js';
import { capitalised } from '../words/lists.js';
import { mention } from '../words/rules.js';

// The service words these kinds for programmers. Its sentence for any other kind is shown as it is.
const PLAIN: Partial<Record<Warning['kind'], string>> = {
  hidden: 'never gets a call, because a rule above it always decides first. Move it up, or narrow the other rule.',
  'no-effect': 'changes nothing, because quiet wins over it. Tick “Ring even when the phone is quiet” in it.',
  ended: 'is over. Give it new dates, or remove it.',
};

export function Warnings({ warnings }: { warnings: Warning[] }): VNode {
  return (
    <>
      {warnings.map(({ kind, rule, detail }) => (
        <div key={detail} class="warning">
          <p>
            <strong>Warning:</strong> {PLAIN[kind] ? `${capitalised(mention(rule))} ${PLAIN[kind]}` : detail}
          </p>
          {PLAIN[kind] && (
            <details class="api">
              <summary>The exact cause</summary>
              {detail}
            </details>
          )}
        </div>
      ))}
    </>
  );
}
