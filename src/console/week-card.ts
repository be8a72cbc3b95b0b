import type { Span } from 'ringstack/core';
import { api } from './api.js';
import { attempt, byId, h, onSubmit } from './dom.js';
import { current, path, watch } from './state.js';
import { DAY, fromWall, showTime, toWall, zone } from './time.js';

// In the order of the look-N classes. The last two looks are spare.
const KINDS = ['ringtone', 'vibrator', 'silent', 'forward', 'voicemail', 'reject'];
const LOOKS = 8;

let caller = '';
let latest = 0;

onSubmit('week-form', (field) => {
  caller = field('from');
  return draw();
});
watch(() => attempt(byId('week-card'), draw));

async function draw(): Promise<void> {
  const request = ++latest;
  const query = new URLSearchParams(caller ? { days: '8', from: caller } : { days: '8' });
  const forecast = await api<{ spans: Span[] }>('GET', path(`/forecast?${query}`));
  if (request !== latest) return;

  const today = Math.floor(toWall(Date.parse(forecast.spans[0]?.start ?? '')) / DAY) * DAY;
  const end = fromWall(today + 7 * DAY);
  const spans = forecast.spans.filter((span) => Date.parse(span.start) < end);
  const looks = assignLooks(spans);
  const hours = h('div', { class: 'hours' }, ...['00', '06', '12', '18', '24'].map((hour) => h('span', {}, hour)));
  byId('week').replaceChildren(
    h('div', { class: 'day' }, h('span'), hours),
    ...Array.from({ length: 7 }, (_, index) => dayRow(today + index * DAY, spans, looks)),
  );
  byId('legend').replaceChildren(
    ...[...looks].map(([words, look]) => h('li', { class: 'inline' }, h('span', { class: `swatch ${look}` }), words)),
  );
  byId('week-list').replaceChildren(...spans.map((span) => h('li', {}, describeSpan(span))));
  byId('week-note').textContent =
    `for ${caller || 'a stranger'}, in ${zone()}${current().timeZone ? '' : " (this browser's zone)"}`;
}

const describeSpan = ({ start, announcement }: Span): string => `From ${showTime(start)}: ${announcement}`;

/** Each announcement has the look of its kind, unless another has taken it. */
function assignLooks(spans: Span[]): Map<string, string> {
  const looks = new Map<string, string>();
  for (const { announcement, alert, action } of spans) {
    if (looks.has(announcement)) continue;
    const own = KINDS.indexOf(alert ?? action);
    const choices = [own, ...Array.from({ length: LOOKS }, (_, index) => LOOKS - 1 - index)].map(
      (index) => `look-${index}`,
    );
    looks.set(announcement, choices.find((look) => ![...looks.values()].includes(look)) ?? `look-${own}`);
  }
  return looks;
}

function dayRow(midnight: number, spans: Span[], looks: Map<string, string>): HTMLElement {
  const [opens, closes] = [fromWall(midnight), fromWall(midnight + DAY)];
  const percent = (instant: string): number =>
    Math.min(Math.max((toWall(Date.parse(instant)) - midnight) / DAY, 0), 1) * 100;
  const pieces = spans
    .filter((span) => Date.parse(span.start) < closes && Date.parse(span.end) > opens)
    .map((span) => {
      const piece = h('span', { class: looks.get(span.announcement) ?? '', title: describeSpan(span) });
      // Through the style object, which the content security policy allows.
      piece.style.left = `${percent(span.start)}%`;
      piece.style.right = `${100 - percent(span.end)}%`;
      return piece;
    });
  const label = new Date(midnight).toLocaleDateString('en-GB', { timeZone: 'UTC', weekday: 'short', day: 'numeric' });
  return h('div', { class: 'day' }, h('span', {}, label), h('div', { class: 'bar' }, ...pieces));
}
