import { DateTime, job, round } from 'calf';
import { cleanStays, example, parking } from './stays.js';

const HOUR = 3600;

// Hours count from 1970.
type Visit = { berth: number; firstHour: number; hours: number };
type Usage = { hour: number; section: string; count: number; berths: number };
type Report = { start_time: DateTime; end_time: DateTime; section: string; count: number; percentage: number };

export default job({
  name: 'parking-hourly-usage',
  describe: "How many of each section's berths are in use, hour by hour",
  example,
  inputs: { parking },
  steps: ({ parking }) =>
    cleanStays(parking)
      .map<string, Visit>(({ berth, section, start, end }, emit) => {
        const firstHour = Math.floor(start / HOUR);
        emit(section, { berth, firstHour, hours: Math.ceil(end / HOUR) - firstHour });
      })
      .sortValues(({ berth }) => berth)
      .reduce(countBerths, { name: 'count berths in use' })
      .sortBy(({ hour, section }) => [hour, section])
      .mapOnly<Report>(({ hour, section, count, berths }, emit) =>
        emit({
          start_time: DateTime.fromSeconds(hour * HOUR),
          end_time: DateTime.fromSeconds((hour + 1) * HOUR),
          section,
          count,
          percentage: round((100 * count) / berths, 1),
        }),
      )
      .select('start_time', 'end_time', 'section', 'count', 'percentage'),
});

/** Visits come berth by berth, so to count a berth only once, an hour need only remember the last that it counted. */
function countBerths(section: string, visits: Iterable<Visit>, emit: (usage: Usage) => void): void {
  const berths = new Set<number>();
  const inUse = new Map<number, { count: number; lastBerth: number }>();
  for (const { berth, firstHour, hours } of visits) {
    berths.add(berth);
    for (let hour = firstHour; hour < firstHour + hours; hour++) {
      const seen = inUse.get(hour);
      if (seen === undefined) inUse.set(hour, { count: 1, lastBerth: berth });
      else if (seen.lastBerth !== berth) {
        seen.count++;
        seen.lastBerth = berth;
      }
    }
  }
  for (const [hour, { count }] of inUse) emit({ hour, section, count, berths: berths.size });
}
