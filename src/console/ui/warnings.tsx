import type { VNode } from 'preact';
import type { Warning } from '../model/types.js';
import { capitalised } from '../words/lists.js';
import { mention } from '../words/rules.js';

/** The service words these warnings for programmers. Its sentence for any other is shown as it is. */
function plainly({ kind, cause }: Warning): string | undefined {
  if (kind === 'hidden')
    return 'never gets a call, because a rule above it always decides first. Move it up, or narrow the other rule.';
  if (cause === 'rings-anyway')
    return 'changes nothing, because it wins over no other rule. Tick “Ring even when the phone is quiet” in it, or move it up.';
  return kind === 'ended' ? 'is over. Give it new dates, or remove it.' : undefined;
}

export function Warnings({ warnings }: { warnings: Warning[] }): VNode {
  return (
    <>
      {warnings.map((warning) => {
        const { rule, detail } = warning;
        const plain = plainly(warning);
        return (
          <div key={detail} class="warning">
            <p>
              <strong>Warning:</strong> {plain ? `${capitalised(mention(rule))} ${plain}` : detail}
            </p>
            {plain && (
              <details class="api">
                <summary>The exact cause</summary>
                {detail}
              </details>
            )}
          </div>
        );
      })}
    </>
  );
}
