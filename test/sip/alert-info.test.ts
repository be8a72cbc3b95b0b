import { expect, test } from 'vitest';
import { sharedApp } from '../support/app.js';
import { instruct } from '../support/apps.js';

const app = sharedApp();

test.each(['generic', 'yealink', 'polycom', 'snom', 'grandstream'])(
  '%s tells ring, vibrate, silent and a tone apart',
  async (device) => {
    const headers = [];
    for (const entry of ['ringtone', 'discreet', 'silent', { name: 'ringtone', options: { tone: 'Old bell' } }]) {
      headers.push((await instruct(await app(), { device, strategies: [entry] })).alertInfo);
    }
    expect(new Set(headers).size).toBe(4);
    for (const header of headers.filter(Boolean)) expect(header).toMatch(/^<[a-z]+:[^\s>]+>(;info=[\w.-]+)?$/);
    expect(headers[3]).toMatch(/;info=Old-bell$/);
  },
);
