/** A clock that moves only when told to. The default is a Monday, at noon in New York. */
export function testClock(start = '2030-01-07T17:00:00Z') {
  let now = Date.parse(start);
  return Object.assign(() => now, {
    set(instant) {
      now = Date.parse(instant);
    },
    advance(minutes) {
      now += minutes * 60_000;
    },
  });
}
