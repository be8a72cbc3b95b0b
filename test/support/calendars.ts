import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** An iCalendar file. Each event is its lines, parted by |. A text that starts with ! stands outside any event. */
export function ics(...events) {
  const parts = events.map((text) => (text.startsWith('!') ? text.slice(1) : `BEGIN:VEVENT|${text}|END:VEVENT`));
  return ['BEGIN:VCALENDAR', 'VERSION:2.0', ...parts, 'END:VCALENDAR', ''].join('|').replaceAll('|', '\r\n');
}

/** One hour each day, from this hour in UTC. */
export const daily = (hour) =>
  ics(`UID:daily|SUMMARY:Secret title|DTSTART:20300101T${hour}0000Z|DURATION:PT1H|RRULE:FREQ=DAILY`);

/** A web server on loopback. Set `answer` to a file, or to a function that handles the request. */
export async function startFeed(answer, host = '127.0.0.1') {
  const feed = { answer, requests: [] };
  const server = createServer((request, reply) => {
    feed.requests.push(request);
    if (typeof feed.answer === 'function') feed.answer(request, reply);
    else reply.end(feed.answer);
  });
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return Object.assign(feed, { port, url: `http://${host}:${port}/s3cret.ics?token=s3cret` });
}

export const redirect = (location) => (_, reply) => reply.writeHead(302, { location }).end();
