import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type FoundCaller, findCaller } from '../api/callers.js';
import { get } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { DAY, fromWall, showClock, showTime, toWall } from '../model/time.js';
import type { Span } from '../model/types.js';
import { Card, ErrorLine, Form } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { describeOutcome } from '../words/calls.js';

// In the order of the look-N classes. The last two looks are spare.
const KINDS = ['ringtone', 'vibrator', 'silent', 'forward', 'voicemail', 'reject'];
const LOOKS = 8;

export function WeekCard({ owner }: { owner: Owner }): VNode {
  const { path, view, zone } = owner;
  const [typed, setTyped] = useState('');
  const [caller, setCaller] = useState<FoundCaller>();
  const forecast = useLoad(async () => {
    // Eight days of 24 hours cover seven on the clock, also in the week in which it is put back.
    const query = new URLSearchParams(caller ? { days: '8', from: caller.numbers[0] } : { days: '8' });
    return { caller, ...(await get<{ spans: Span[] }>(`${path}/forecast?${query}`)) };
  }, [view, caller]);
  const choose = async (): Promise<void> => setCaller(typed.trim() ? await findCaller(owner, typed) : undefined);
  const spans = forecast.value && withinWeek(forecast.value.spans, zone);
  const clock = view.timeZone ?? `${zone} (this browser's)`;

  return (
    <Card
      title="The week ahead"
      note={`For ${forecast.value?.caller?.label ?? 'a stranger'}, in ${clock.replaceAll('_', ' ')} time`}
    >
      {spans && <Week spans={spans} owner={owner} />}
      <div class="row folded">
        {spans && <SpanList spans={spans} owner={owner} />}
        <details>
          <summary>For another caller</summary>
          <Form name="Choose a caller" submit="Show" isInline onSubmit={choose}>
            <TextField label="For caller" placeholder="A stranger" value={typed} onChange={setTyped} />
          </Form>
        </details>
      </div>
      <ErrorLine error={forecast.error} />
    </Card>
  );
}

const describeSpan = ({ start, announcement }: Span, { zone, local }: Owner): string =>
  `From ${showTime(start, zone)}: ${local(describeOutcome(announcement))}`;

/** The midnight before the forecast begins, on the phone's clock. */
const todayOf = (forecast: Span[], zone: string): number =>
  Math.floor(toWall(Date.parse(forecast[0]?.start ?? ''), zone) / DAY) * DAY;

function withinWeek(forecast: Span[], zone: string): Span[] {
  const end = fromWall(todayOf(forecast, zone) + 7 * DAY, zone);
  return forecast.filter((span) => Date.parse(span.start) < end);
}

function SpanList({ spans, owner }: { spans: Span[]; owner: Owner }): VNode {
  return (
    <details>
      <summary>As a list</summary>
      <ul>
        {spans.map((span) => (
          <li key={span.start}>{describeSpan(span, owner)}</li>
        ))}
      </ul>
    </details>
  );
}

function Week({ spans, owner }: { spans: Span[]; owner: Owner }): VNode {
  const today = todayOf(spans, owner.zone);
  const looks = assignLooks(spans);
  const midnights = Array.from({ length: 7 }, (_, index) => today + index * DAY);
  return (
    <>
      <div role="img" aria-label="The next seven days. The same is listed below.">
        <div class="day">
          <span />
          <div class="hours">
            {['00:00', '06:00', '12:00', '18:00', '24:00'].map((hour) => (
              <span key={hour}>{showClock(hour).replace(/^0?(\d+):00 /, '$1 ')}</span>
            ))}
          </div>
        </div>
        {midnights.map((midnight) => (
          <Day key={midnight} midnight={midnight} spans={spans} looks={looks} owner={owner} />
        ))}
      </div>
      <ul id="legend" class="row" aria-label="Legend">
        {[...looks].map(([announcement, look]) => (
          <li key={announcement}>
            <span class={`swatch ${look}`} />
            {owner.local(describeOutcome(announcement))}
          </li>
        ))}
      </ul>
    </>
  );
}

/** Each announcement has the look of its kind, unless another has taken it. */
function assignLooks(spans: Span[]): Map<string, string> {
  const looks = new Map<string, string>();
  const spare = Array.from({ length: LOOKS }, (_, index) => `look-${LOOKS - 1 - index}`);
  for (const { announcement, alert, action } of spans) {
    if (looks.has(announcement)) continue;
    const own = `look-${KINDS.indexOf(alert ?? action)}`;
    const taken = new Set(looks.values());
    looks.set(announcement, [own, ...spare].find((look) => !taken.has(look)) ?? own);
  }
  return looks;
}

interface DayProps {
  /** On the phone's clock. */
  midnight: number;
  spans: Span[];
  looks: Map<string, string>;
  owner: Owner;
}

function Day({ midnight, spans, looks, owner }: DayProps): VNode {
  const { zone } = owner;
  const opens = fromWall(midnight, zone);
  const closes = fromWall(midnight + DAY, zone);
  const today = spans.filter((span) => Date.parse(span.start) < closes && Date.parse(span.end) > opens);
  function percent(instant: string): number {
    const fraction = (toWall(Date.parse(instant), zone) - midnight) / DAY;
    return Math.min(Math.max(fraction, 0), 1) * 100;
  }
  return (
    <div class="day">
      <span>
        {new Date(midnight).toLocaleDateString('en-GB', { timeZone: 'UTC', weekday: 'short', day: 'numeric' })}
      </span>
      <div class="bar">
        {today.map((span) => (
          // Preact sets a style object property by property, which the content security policy allows.
          <span
            key={span.start}
            class={looks.get(span.announcement)}
            title={describeSpan(span, owner)}
            style={{ left: `${percent(span.start)}%`, right: `${100 - percent(span.end)}%` }}
          />
        ))}
      </div>
    </div>
  );
}
