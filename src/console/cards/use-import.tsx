// Sends a file of contacts or numbers, and shows how that goes.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import type { ImportReport } from '../model/types.js';
import { counted } from '../words/lists.js';

const MOST_REMARKS_SHOWN = 500;

export interface Importer {
  upload(file: File, query: Record<string, string>): Promise<void>;
  /** The progress, and then the report. */
  status: VNode;
}

export function useImport(owner: Owner): Importer {
  const [progress, setProgress] = useState<number>();
  const [report, setReport] = useState<ImportReport>();

  async function upload(body: File, query: Record<string, string>): Promise<void> {
    setReport(undefined);
    setProgress(0);
    const path = `${owner.path}/contacts/import?${new URLSearchParams(query)}`;
    const sending = send<ImportReport>({ method: 'POST', path, body, onProgress: setProgress });
    setReport((await sending.finally(() => setProgress(undefined))).body);
    await owner.reload();
  }

  const status = (
    <>
      {/* Once the file is sent, there is no telling how far the service has got. */}
      {progress !== undefined && (
        <progress key={progress < 1} aria-label="Import progress" value={progress < 1 ? progress : undefined} />
      )}
      <div class="report" role="status">
        {report && <Report {...report} />}
      </div>
    </>
  );
  return { upload, status };
}

function Report({ imported, removed, withoutNumber, skipped, notes = [] }: ImportReport): VNode {
  const lines = skipped
    .slice(0, MOST_REMARKS_SHOWN)
    .map(({ line, value, reason }) => `Line ${line}: ${reason.includes(value) ? '' : `${value}: `}${reason}`);
  if (skipped.length > lines.length) lines.push(`There are ${skipped.length - lines.length} more.`);
  const counts = [
    removed > 0 && `${removed} removed`,
    withoutNumber > 0 && `${withoutNumber} without a number`,
    skipped.length > 0 && `${counted(skipped.length, 'value')} to look at`,
  ];
  return (
    <>
      <p>
        <strong>{imported} imported</strong>
        {counts.flatMap((count) => (count ? `, ${count}` : []))}.
      </p>
      <ul class="note">
        {[...notes, ...lines].map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </>
  );
}
